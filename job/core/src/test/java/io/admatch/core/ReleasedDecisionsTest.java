package io.admatch.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.util.Periods;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * Each file of digests is what the release in its name decided. Users' tests record such decisions,
 * so none may move. Release 3 gave release 2's digests too, so its file has only what was new.
 */
@Tag("extended")
@Execution(ExecutionMode.CONCURRENT)
class ReleasedDecisionsTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/released-decisions/2.csv", numLinesToSkip = 1)
  void everyPolicyDecidesAsItDid(ReleasedMarket.Kind kind, int size, Policy policy, String digest)
      throws NoSuchAlgorithmException {
    assertThat(digestOf(kind, size, policy)).isEqualTo(digest);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/released-decisions/3.csv", numLinesToSkip = 1)
  void everyPolicyDecidesAsItDidWithAnEstimatedOptimum(
      ReleasedMarket.Kind kind, int size, Policy policy, String digest)
      throws NoSuchAlgorithmException {
    assertThat(digestWithEstimateOf(kind, size, policy)).isEqualTo(digest);
  }

  static String digestWithEstimateOf(ReleasedMarket.Kind kind, int size, Policy policy)
      throws NoSuchAlgorithmException {
    ReleasedMarket market = new ReleasedMarket(kind, size);
    Duration day = Duration.ofDays(1);
    MarketRules rules =
        new MarketRules(
            new Strategy(policy, 1),
            new Periods(day, ZoneOffset.UTC),
            day,
            Duration.ZERO,
            Duration.ZERO,
            Optimum.Choice.ESTIMATE);
    Site site = new Site(rules, market.roster());
    for (int today = 0; today < ReleasedMarket.DAYS; today++) {
      for (int index = 0; index < market.impressionsADay(); index++) {
        if (market.changeRoster()) {
          site.replaceRoster(market.roster());
        }
        site.play(List.of(market.offer(today, index)));
      }
    }
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    site.decided.forEach(each -> digest.update(describe(each.assignment()).getBytes(UTF_8)));
    return HexFormat.of().formatHex(digest.digest(), 0, 8);
  }

  static String digestOf(ReleasedMarket.Kind kind, int size, Policy policy)
      throws NoSuchAlgorithmException {
    ReleasedMarket market = new ReleasedMarket(kind, size);
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    Flights flights = new Flights();
    TrafficHistory history = null;
    for (int day = 0; day < ReleasedMarket.DAYS; day++) {
      Allocator allocator =
          new Allocator(
              ReleasedMarket.day(day), new Strategy(policy, 1), market.roster(), history, flights);
      for (int index = 0; index < market.impressionsADay(); index++) {
        if (market.changeRoster()) {
          allocator.updateRoster(market.roster());
        }
        digest.update(describe(allocator.offer(market.offer(day, index))).getBytes(UTF_8));
      }
      for (Standing standing : allocator.standings()) {
        Delivery delivery = standing.delivery();
        String totals =
            List.of(delivery.advertiser(), delivery.capacity(), delivery.credited())
                + Double.toHexString(delivery.value())
                + standing.matched();
        digest.update(totals.getBytes(UTF_8));
      }
      history = allocator.history();
    }
    return HexFormat.of().formatHex(digest.digest(), 0, 8);
  }

  /** In hexadecimal, which every JDK prints alike. */
  private static String describe(Assignment assignment) {
    if (assignment == null) {
      return "pass\n";
    }
    Assignment.Disposal disposed = assignment.disposed();
    return assignment.advertiser()
        + Double.toHexString(assignment.value())
        + (disposed == null
            ? "\n"
            : disposed.impressionId()
                + Double.toHexString(disposed.weight())
                + Double.toHexString(disposed.value()));
  }
}

package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.util.Periods;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Windows follow a segment's traffic, whatever a few of its timestamps say. */
class StrayTimestampsTest {
  private static final long MINUTE = 60_000;
  private static final long TEN = Site.START + 10 * Site.HOUR;

  private static Site site(Policy policy, long windowMinutes) {
    MarketRules rules =
        new MarketRules(
            new Strategy(policy, 1),
            new Periods(Duration.ofDays(1), ZoneOffset.UTC),
            Duration.ofMinutes(windowMinutes),
            Duration.ZERO);
    return new Site(rules, List.of(new Advertiser("acme", 1, 10)));
  }

  /** Three hours from ten o'clock. */
  private static List<Offer> everyFew(int seconds) {
    return new ArrayList<>(
        LongStream.range(0, 3 * 3600 / seconds)
            .mapToObj(i -> new Offer("i" + i, TEN + i * seconds * 1000, 0.5))
            .toList());
  }

  private static void stampAhead(List<Offer> offers, int index, long minutes) {
    Offer offer = offers.get(index);
    offers.set(index, new Offer(offer.id(), offer.timestamp() + minutes * MINUTE, 0.5));
  }

  private static List<Long> windowStarts(Site site) {
    return site.measured.stream()
        .filter(span -> !span.isPeriod())
        .map(Site.Measured::start)
        .toList();
  }

  private static List<Long> startsOfThreeHours(long windowMinutes) {
    return LongStream.range(0, 180 / windowMinutes)
        .mapToObj(i -> TEN + i * windowMinutes * MINUTE)
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1, 100", "1, 1810", "60, 0", "60, 1810"})
  void oneImpressionFarAheadCostsNoWindow(int windowMinutes, int index) {
    List<Offer> offers = everyFew(1);
    stampAhead(offers, index, 59);
    Site site = site(Policy.DOUBLING, windowMinutes);

    site.play(offers.subList(0, 1830));
    assertThat(windowStarts(site)).hasSize(30 / windowMinutes);

    site.play(offers.subList(1830, offers.size())).finish();
    assertThat(windowStarts(site)).isEqualTo(startsOfThreeHours(windowMinutes));
  }

  @Test
  void straysInATenthOfAllImpressionsCostNoWindowWithOrWithoutRestores() {
    List<Offer> offers = everyFew(2);
    Random random = new Random(1);
    for (int index = 300; index < offers.size(); index += 1 + random.nextInt(19)) {
      stampAhead(offers, index, 59);
    }
    Site restored = site(Policy.DOUBLING, 1);
    for (int from = 0; from < offers.size(); from += 27) {
      restored.play(offers.subList(from, from + 27)).restore();
    }

    Site undisturbed = site(Policy.DOUBLING, 1).play(offers).finish();
    assertThat(windowStarts(undisturbed)).isEqualTo(startsOfThreeHours(1));
    assertThat(restored.finish().measured).isEqualTo(undisturbed.measured);
  }

  @Test
  void inAThinSegmentTheWindowsAreBackWithTheTrafficAfterThreeImpressions() {
    List<Offer> offers = everyFew(300);
    stampAhead(offers, 10, 59);

    Site site = site(Policy.DOUBLING, 1).play(offers).finish();

    assertThat(windowStarts(site)).hasSize(offers.size() - 3).isSorted();
  }

  @Test
  void thinOrBurstyTrafficInOrderOfTimeCountsEachImpressionInItsOwnWindow() {
    Random random = new Random(1);
    for (int segment = 0; segment < 200; segment++) {
      int burst = 1 + random.nextInt(20);
      List<Offer> offers =
          random
              .longs(1 + random.nextInt(10), Site.START, Site.START + 23 * Site.HOUR)
              .flatMap(start -> random.longs(burst, start, start + 2 * MINUTE))
              .sorted()
              .mapToObj(time -> new Offer("i" + time, time, 0.5))
              .toList();

      assertThat(windowStarts(site(Policy.DOUBLING, 1).play(offers).finish()))
          .isEqualTo(ownWindows(offers, MINUTE));
    }
  }

  private static List<Long> ownWindows(List<Offer> offers, long length) {
    return offers.stream().map(offer -> offer.timestamp() / length * length).distinct().toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 300})
  void afterARealPauseTheWindowsGoOnWithTheTraffic(int seconds) {
    List<Offer> offers = everyFew(seconds);
    offers.removeIf(offer -> offer.timestamp() / Site.HOUR % 24 == 11);

    Site site = site(Policy.PLANNED, 5).play(offers).finish();

    assertThat(windowStarts(site)).isEqualTo(ownWindows(offers, 5 * MINUTE));
    assertThat(site.strays).isEmpty();
  }

  @Test
  void aStrayThatMisleadsThePolicyIsReportedAndABatchOfStragglersIsNot() {
    List<Offer> offers = everyFew(1);
    for (int index = 5000; index < 5100; index++) {
      stampAhead(offers, index, -59);
    }
    stampAhead(offers, 6000, 59);

    assertThat(site(Policy.PLANNED, 1).play(offers).strays)
        .containsExactly(offers.get(6000).timestamp());
    assertThat(site(Policy.DOUBLING, 1).play(offers).strays).isEmpty();
  }
}

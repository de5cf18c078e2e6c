package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.admatch.core.internal.market.Yields;
import io.admatch.core.internal.optimum.Optimum;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimateTest {
  private static Restorable period(Policy policy, List<Advertiser> roster, Optimum.Choice choice) {
    return new Restorable(new Strategy(policy, 1), roster, null, choice);
  }

  private static double gain(Restorable period) {
    return period.engine().optimum() - period.engine().ledger().exchangeOnly();
  }

  private static double lastGain(Restorable period) {
    period.engine().state().optimum().finish();
    return gain(period);
  }

  /** The last has more impressions than the sample holds. */
  @ParameterizedTest
  @CsvSource({"1, 300, 8000, 0.4", "2, 100, 10000, 0.9", "3, 70, 70000, 0.3"})
  void staysCloseToTheExactOptimum(long seed, int orders, int impressions, double sold) {
    BookScenario book = BookScenario.of(seed, orders, impressions, sold);
    Restorable exact = period(Policy.GREEDY, book.roster(), Optimum.Choice.EXACT);
    Restorable estimated = period(Policy.GREEDY, book.roster(), Optimum.Choice.ESTIMATE);
    for (int i = 1; i <= impressions; i++) {
      exact.offer(book.offers().get(i - 1));
      estimated.offer(book.offers().get(i - 1));
      if (i % 100 == 0) {
        assertThat(gain(estimated)).as("after %d", i).isCloseTo(gain(exact), withinPercentage(3));
      }
    }
    assertThat(lastGain(estimated)).isCloseTo(gain(exact), withinPercentage(1));
    assertThat(
            List.of(estimated.engine().isOptimumEstimated(), exact.engine().isOptimumEstimated()))
        .containsExactly(true, false);
  }

  /** Here the blur reaches many more impressions than there are slots. */
  @Test
  void staysNearTheExactOptimumWhenEachOrderHasOneSlot() {
    BookScenario book = BookScenario.of(1, 100, 12_000, 0.001);
    Restorable exact = period(Policy.GREEDY, book.roster(), Optimum.Choice.EXACT);
    Restorable estimated = period(Policy.GREEDY, book.roster(), Optimum.Choice.ESTIMATE);
    for (int i = 1; i <= 12_000; i++) {
      exact.offer(book.offers().get(i - 1));
      estimated.offer(book.offers().get(i - 1));
      if (i % 500 == 0) {
        assertThat(estimated.engine().state().optimum().gain())
            .as("after %d", i)
            .isCloseTo(gain(exact), withinPercentage(10));
      }
    }
  }

  @Property(seed = "1", tries = 60)
  void isNeverBelowTheYieldAndNoRestoreChangesIt(@ForAll long seed, @ForAll Policy policy) {
    MarketScenario market = MarketScenario.of(seed, 400, 30);
    Restorable undisturbed = period(policy, market.roster(), Optimum.Choice.ESTIMATE);
    Restorable disturbed = period(policy, market.roster(), Optimum.Choice.ESTIMATE);
    Random random = new Random(seed);
    for (Offer offer : market.offers()) {
      if (random.nextInt(100) == 0) {
        List<Advertiser> edited = MarketScenario.of(random.nextLong(), 1, 40).roster();
        undisturbed.updateRoster(edited);
        disturbed.updateRoster(edited);
      }
      if (random.nextInt(10) == 0) {
        disturbed.saveAndRestore();
      }
      assertThat(disturbed.offer(offer)).isEqualTo(undisturbed.offer(offer));
      assertThat(disturbed.engine().optimum())
          .isGreaterThan(Yields.of(disturbed.engine()).total() - 1e-9);
    }
    assertThat(lastGain(disturbed)).isEqualTo(lastGain(undisturbed));
  }

  @Test
  void aFullSampleSurvivesARestoreAndStateDoesNotGrowWithTrafficOrGoals() {
    long[] bytes = new long[2];
    for (int run = 0; run < 2; run++) {
      int times = run == 0 ? 1 : 4;
      BookScenario book = BookScenario.of(1, 30, 40_000, 0.4 * times);
      List<Advertiser> byCpm =
          book.roster().stream().filter(order -> order.valuePerClick() == 0).toList();
      Restorable undisturbed = period(Policy.DOUBLING, byCpm, Optimum.Choice.ESTIMATE);
      Restorable disturbed = period(Policy.DOUBLING, byCpm, Optimum.Choice.ESTIMATE);
      for (int i = 1; i <= times * 40_000; i++) {
        Offer offer = book.offers().get(i % 40_000);
        assertThat(disturbed.offer(offer)).isEqualTo(undisturbed.offer(offer));
        if (i % 5000 == 0) {
          disturbed.save();
        }
        if (i % 35_000 == 0) {
          disturbed.restore();
        }
      }
      assertThat(lastGain(disturbed)).isEqualTo(lastGain(undisturbed));
      bytes[run] = Restorable.bytes(disturbed.pages);
    }
    assertThat((double) bytes[1]).isLessThan(1.2 * bytes[0]);
  }

  @Test
  void aPeriodThatCrossesAThousandAdvertisersGoesOnWithAnEstimate() {
    BookScenario book = BookScenario.of(1, 50, 4000, 0.4);
    Restorable exact = period(Policy.GREEDY, book.roster(), null);
    Restorable crossing = period(Policy.GREEDY, book.roster(), Optimum.Choice.EXACT);
    List<Advertiser> crowd = new ArrayList<>(book.roster());
    while (crowd.size() <= 1000) {
      crowd.add(
          new Advertiser(
              "idle" + crowd.size(), 1, 1, Long.MIN_VALUE, Long.MAX_VALUE, false, "never", 0, 0));
    }
    for (Offer offer : book.offers()) {
      if (offer.id().equals("i2000")) {
        crossing.updateRoster(crowd);
      }
      exact.offer(offer);
      crossing.offer(offer);
    }
    assertThat(crossing.engine().isOptimumEstimated()).isTrue();
    assertThat(gain(crossing)).isCloseTo(gain(exact), withinPercentage(3));
    assertThat(lastGain(crossing)).isCloseTo(gain(exact), withinPercentage(1));
  }

  @Test
  void plainInputStaysExactWhateverItsSizeAndTheChoice() {
    List<Advertiser> roster =
        IntStream.rangeClosed(1, 1001).mapToObj(a -> new Advertiser("a" + a, a, 1)).toList();
    Restorable period = period(Policy.PLANNED, roster, Optimum.Choice.ESTIMATE);
    period.offer(new Offer("i", Scenario.INSTANCE.start(), 1));
    assertThat(period.engine().isOptimumEstimated()).isFalse();
    period.offer(new Offer("i", Scenario.INSTANCE.start(), 1, 1000.0, Map.of(), null));
    assertThat(period.engine().isOptimumEstimated()).isTrue();
    assertThat(lastGain(period)).isCloseTo(2000, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-160, 1, 1e100})
  void amountsAtTheEndsOfTheirRangeStayFinite(double amount) {
    Restorable period =
        period(Policy.GREEDY, List.of(new Advertiser("a", amount, 50)), Optimum.Choice.ESTIMATE);
    for (int i = 1; i <= 200; i++) {
      period.offer(
          new Offer("i", Scenario.INSTANCE.start(), amount, null, Map.of(), Map.of("a", amount)));
    }
    assertThat(lastGain(period))
        .isBetween(50 * amount * amount * 0.99, 50 * amount * amount * 1.03 + 1e-240);
  }

  /** The sample holds one impression in nine. The rare order matches one in a thousand. */
  @ParameterizedTest
  @CsvSource({"1, 500, 1", "2, 500, 1", "3, 500, 1.5", "4, 1, 2.5", "5, 1, 2.5", "6, 1, 3"})
  void neitherARareOrderThatPaysVeryWellNorHeavyTailsMisleadIt(
      long seed, double rareRate, double spread) {
    List<Advertiser> roster =
        List.of(
            new Advertiser(
                "rare", rareRate, 10, Long.MIN_VALUE, Long.MAX_VALUE, false, "rare", 0, 0),
            new Advertiser("small", 2, 100),
            new Advertiser("large", 1, 1000));
    Restorable exact = period(Policy.GREEDY, roster, Optimum.Choice.EXACT);
    Restorable estimated = period(Policy.GREEDY, roster, Optimum.Choice.ESTIMATE);
    Random random = new Random(seed);
    for (int i = 0; i < 300_000; i++) {
      Map<String, List<String>> tags =
          random.nextInt(1000) == 0 ? Map.of("rare", List.of("")) : Map.of();
      Offer offer =
          new Offer(
              "i",
              Scenario.INSTANCE.start(),
              0.002 * Math.exp(spread * random.nextGaussian()),
              1.0,
              tags,
              null);
      exact.offer(offer);
      estimated.offer(offer);
    }

    assertThat(lastGain(estimated)).isCloseTo(gain(exact), withinPercentage(2));
  }
}

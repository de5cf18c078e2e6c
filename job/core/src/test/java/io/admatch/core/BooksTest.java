package io.admatch.core;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.market.Yields;
import io.admatch.core.internal.optimum.Optimum;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Books of many overlapping orders. */
class BooksTest {
  @ParameterizedTest
  @CsvSource({"1, 70", "2, 130", "3, 300"})
  void theExactOptimumOfManyOrdersAgreesWithALibrarySolver(long seed, int orders) {
    BookScenario book = BookScenario.of(seed, orders, 250, 0.2);
    Restorable period = new Restorable(Policy.GREEDY, book.roster());
    book.offers().forEach(period::offer);
    double best = Solver.bestYield(book.roster(), book.offers(), BookScenario::matches);
    assertThat(period.engine().optimum()).isCloseTo(best, withinPercentage(1e-7));
  }

  /** Nothing has been dropped while an advertiser has room for all, and gains from each. */
  @Property(seed = "1", tries = 8)
  void joinersAreFittedInAsIfTheyHadBeenThere(@ForAll long seed) {
    // Early joiners have the impressions offered again, and later ones pull them.
    BookScenario book = BookScenario.of(seed, 20, 400, 0.5);
    List<Advertiser> roster = new ArrayList<>(book.roster());
    roster.add(new Advertiser("roomy", 0, 400, Long.MIN_VALUE, Long.MAX_VALUE, false, "", 1, 0));
    Restorable period = new Restorable(Policy.GREEDY, roster);
    List<Offer> offers = new ArrayList<>();
    Random random = new Random(seed);
    for (Offer given : book.offers()) {
      while (random.nextInt(20) == 0) {
        roster.add(
            new Advertiser("j" + roster.size(), 5 * random.nextDouble(), 1 + random.nextInt(8)));
        period.updateRoster(roster);
      }
      offers.add(
          new Offer(
              given.id(),
              given.timestamp(),
              given.weight(),
              random.nextDouble(),
              given.tags(),
              null));
      period.offer(offers.get(offers.size() - 1));
    }
    Restorable fromTheStart = new Restorable(Policy.GREEDY, roster);
    offers.forEach(fromTheStart::offer);
    assertThat(period.engine().optimum())
        .isCloseTo(fromTheStart.engine().optimum(), withinPercentage(1e-7));
  }

  private static Advertiser order(String id, Random random) {
    String tags =
        IntStream.range(0, random.nextInt(10) == 0 ? 12 : random.nextInt(4))
            .mapToObj(
                unused ->
                    "k"
                        + random.nextInt(4)
                        + List.of(
                                "",
                                "=0|1|2",
                                "=" + random.nextInt(300) + "|1|2",
                                "!=" + random.nextInt(30))
                            .get(random.nextInt(4)))
            .collect(joining("&"));
    long start = Scenario.INSTANCE.start() + random.nextInt(100) - 50;
    return new Advertiser(
        id, 1, 2, start, start + 1 + random.nextInt(200), random.nextInt(9) == 0, tags, 0, 1000);
  }

  @Property(seed = "1", tries = 10)
  void matchesFollowTargetingAndFlightsAsTheRosterChangesRowByRow(@ForAll long seed) {
    Random random = new Random(seed);
    Restorable period = new Restorable(Policy.GREEDY, List.of());
    Map<String, Advertiser> roster = new HashMap<>();
    Map<String, Long> expected = new HashMap<>();
    for (int i = 0; i < 150; i++) {
      for (int rows = 0; rows < 8; rows++) {
        String id = "o" + random.nextInt(600);
        Advertiser after = random.nextInt(10) == 0 ? null : order(id, random);
        period.apply(
            new RosterChange(id, after == null ? roster.remove(id) : roster.put(id, after), after));
      }
      Map<String, List<String>> tags = new HashMap<>();
      IntStream.range(0, 4)
          .forEach(
              key ->
                  tags.put(
                      "k" + key,
                      random.ints(random.nextInt(5), 0, 5).mapToObj(n -> "" + n).toList()));
      Offer offer =
          new Offer("i", Scenario.INSTANCE.start() + random.nextInt(150), 1, null, tags, null);
      period.offer(offer);
      roster.values().stream()
          .filter(
              order ->
                  !order.paused()
                      && order.start() <= offer.timestamp()
                      && offer.timestamp() < order.end())
          .filter(order -> BookScenario.matches(order, offer))
          .forEach(order -> expected.merge(order.id(), 1L, Long::sum));
    }
    assertThat(
            period.engine().standings().stream()
                .filter(standing -> standing.matched() > 0)
                .collect(toMap(standing -> standing.delivery().advertiser(), Standing::matched)))
        .hasSizeGreaterThan(100)
        .isEqualTo(expected);
  }

  @Property(seed = "1", tries = 150)
  void aChangedRowActsAsTheWholeRosterWouldAndSurvivesARestore(
      @ForAll long seed, @ForAll Policy policy) {
    MarketScenario market = MarketScenario.of(seed, 300, 12);
    Map<String, Advertiser> roster =
        new HashMap<>(market.roster().stream().collect(toMap(Advertiser::id, order -> order)));
    Restorable whole = new Restorable(policy, market.roster());
    Restorable byRow = new Restorable(policy, market.roster());
    Random random = new Random(seed);
    for (Offer offer : market.offers()) {
      if (random.nextInt(30) == 0) {
        Advertiser row = MarketScenario.of(random.nextLong(), 1, 12).roster().get(0);
        Advertiser after =
            random.nextInt(3) == 0
                ? null
                : random.nextBoolean()
                    ? row
                    : new Advertiser(row.id(), 1, 30, row.start(), row.end(), true);
        byRow.apply(
            new RosterChange(
                row.id(),
                after == null ? roster.remove(row.id()) : roster.put(row.id(), after),
                after));
        byRow.saveAndRestore();
        whole.updateRoster(List.copyOf(roster.values()));
      }
      assertThat(byRow.offer(offer)).isEqualTo(whole.offer(offer));
    }
    assertThat(Yields.of(byRow.engine())).isEqualTo(Yields.of(whole.engine()));
    assertThat(byRow.engine().rosterUpdater().foreseeableSlots())
        .isEqualTo(whole.engine().rosterUpdater().foreseeableSlots());
  }

  @Test
  void aJoinerAddsToTheJournalOfAnEstimatedPeriodAndRewritesNothing() {
    BookScenario book = BookScenario.of(1, 50, 2000, 0.4);
    Restorable period =
        new Restorable(
            new Strategy(Policy.PLANNED, 1), book.roster(), null, Optimum.Choice.ESTIMATE);
    book.offers().forEach(period::offer);
    period.save();
    period.apply(new RosterChange("j", null, new Advertiser("j", 1, 5)));
    period.offer(book.offers().get(0));
    assertThat(Restorable.bytes(period.save().pages)).isLessThan(300);
  }

  @Test
  void anyOrderNumbersSurvivePackingAndUnpacking() {
    int[] numbers = {0, 7, 8, 2039, 2040, 4080, 59_999};
    int[] unpacked = new int[numbers.length];
    assertThat(
            new MatchedImpression(1, 0, MatchedImpression.pack(numbers, numbers.length), null)
                .unpack(60_000, unpacked))
        .isEqualTo(numbers.length);
    assertThat(unpacked).isEqualTo(numbers);
    assertThat(
            new MatchedImpression(1, 0, MatchedImpression.pack(new int[] {59_999}, 1), null)
                .unpack(60_000, unpacked))
        .isOne();
    assertThat(unpacked[0]).isEqualTo(59_999);
  }
}

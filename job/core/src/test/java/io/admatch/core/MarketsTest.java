package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.admatch.core.internal.market.Engine;
import io.admatch.core.internal.market.Yields;
import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.policy.PlannedRule;
import io.admatch.core.internal.policy.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Markets with an exchange and targeting, under every policy. */
class MarketsTest {
  @Property(seed = "1", tries = 200)
  void theOptimumAgreesWithALibrarySolver(@ForAll long seed) {
    MarketScenario market =
        seed % 20 == 0 ? MarketScenario.of(seed, 300, 40) : MarketScenario.of(seed, 90, 9);
    Allocator allocator = market.allocator(Policy.GREEDY);
    market.offers().forEach(allocator::offer);
    double best = Solver.bestYield(market.roster(), market.offers(), MarketScenario::isEligible);
    assertThat(allocator.optimum()).isCloseTo(best, within(1e-9 * best + 1e-12));
  }

  @Property(seed = "1", tries = 400)
  void everyAssignmentIsEligibleAndBeatsTheExchangeAndTheyAddUp(
      @ForAll long seed, @ForAll Policy policy) {
    MarketScenario market = MarketScenario.of(seed, 300, 12);
    Allocator allocator = market.allocator(policy);
    Map<String, Offer> held = new HashMap<>();
    double value = 0;
    double passed = 0;
    double lost = 0;
    for (Offer offer : market.offers()) {
      Assignment assignment = allocator.offer(offer);
      if (assignment == null) {
        passed += offer.price();
        continue;
      }
      Advertiser winner =
          market.roster().stream()
              .filter(a -> a.id().equals(assignment.advertiser()))
              .findAny()
              .orElseThrow();
      assertThat(MarketScenario.isEligible(winner, offer)).isTrue();
      assertThat(assignment.value()).isEqualTo(MarketScenario.worth(winner, offer));
      assertThat(assignment.gain()).isGreaterThan(offer.price() - 1e-12);
      value += assignment.gain();
      held.put(offer.id(), offer);
      if (assignment.disposed() != null) {
        Offer given = held.remove(assignment.disposed().impressionId());
        assertThat(assignment.disposed().weight()).isEqualTo(given.weightFor(winner.id()));
        lost += given.price();
      }
    }
    assertThat(
            new double[] {
              allocator.value(),
              allocator.exchangeValue(),
              allocator.exchangeLost(),
              allocator.exchangeOnly()
            })
        .containsExactly(
            new double[] {
              value, passed, lost, market.offers().stream().mapToDouble(Offer::price).sum()
            },
            within(1e-7));
  }

  private static boolean keeps(double share, MarketScenario market, Engine engine) {
    for (Offer offer : market.offers()) {
      engine.offer(offer);
      if (Yields.of(engine).total() < share * engine.optimum() * (1 - 1e-12)) {
        return false;
      }
    }
    return true;
  }

  @Property(seed = "1", tries = 500)
  void aClaimedGuaranteeHoldsAfterEveryImpression(@ForAll long seed) {
    MarketScenario market = MarketScenario.of(seed, 300, 12);
    for (Policy policy : Policy.values()) {
      if (policy.coversMarkets()) {
        assertThat(
                keeps(
                    new Strategy(policy, 1).guarantee(market.smallestCapacity()),
                    market,
                    new Restorable(policy, market.roster()).engine()))
            .as("%s", policy)
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(AdaptiveGuardTest.Hostile.class)
  void plannedKeepsItsGuaranteeUnderHostileAdviceAndOnlyThanksToItsGuard(
      AdaptiveGuardTest.Hostile hostile) {
    Function<InstanceState, Rule> guarded =
        state -> new PlannedRule(state, hostile.advice(state.ledger()));
    Function<InstanceState, Rule> unguarded =
        state -> impression -> hostile.advice(state.ledger()).advise(impression, null);
    assertThat(LongStream.range(0, 300).filter(seed -> !keepsPlanneds(seed, guarded))).isEmpty();
    assertThat(LongStream.range(0, 300).filter(seed -> !keepsPlanneds(seed, unguarded)))
        .isNotEmpty();
  }

  private static boolean keepsPlanneds(long seed, Function<InstanceState, Rule> rule) {
    MarketScenario market = MarketScenario.of(seed * 7919, 300, 12);
    Strategy planned = new Strategy(Policy.PLANNED, 1);
    return keeps(
        planned.guarantee(market.smallestCapacity()),
        market,
        AdaptiveGuardTest.engineWith(market.roster(), 1, rule));
  }

  @Property(seed = "1", tries = 200)
  void aRestoreAtAnyPointChangesNothing(@ForAll long seed, @ForAll Policy policy) {
    MarketScenario market = MarketScenario.of(seed, 600, 40);
    Restorable undisturbed = new Restorable(policy, market.roster());
    Restorable disturbed = new Restorable(policy, market.roster());
    Random random = new Random(seed + 1);
    int rarity = market.offers().size() < 150 ? 1 : 1 + random.nextInt(30);
    for (Offer offer : market.offers()) {
      for (int edits = random.nextInt(150) == 0 ? 3 : 0; edits > 0; edits--) {
        List<Advertiser> edited = MarketScenario.of(random.nextLong(), 1, 40).roster();
        undisturbed.updateRoster(edited);
        disturbed.updateRoster(edited);
        assertThat(disturbed.engine().optimum()).isNotNegative();
        disturbed.saveAndRestore();
      }
      if (random.nextInt(rarity) == 0) {
        disturbed.saveAndRestore();
      }
      assertThat(disturbed.offer(offer)).isEqualTo(undisturbed.offer(offer));
    }
    assertThat(Yields.of(disturbed.engine())).isEqualTo(Yields.of(undisturbed.engine()));
    assertThat(disturbed.engine().standings()).isEqualTo(undisturbed.engine().standings());
    assertThat(disturbed.engine().ledger().exchangeLost())
        .isEqualTo(undisturbed.engine().ledger().exchangeLost());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2})
  void plannedFillsAnOrderToWhichAllImpressionsAreWorthTheSame(double cpm) {
    Advertiser flat =
        new Advertiser("flat", 0, 200, Long.MIN_VALUE, Long.MAX_VALUE, false, "", 8, 0);
    Allocator allocator =
        new Allocator(Scenario.INSTANCE, new Strategy(Policy.PLANNED, 1), List.of(flat));
    // The traffic stops at noon.
    for (int i = 0; i < 5000; i++) {
      allocator.offer(
          new Offer(
              "i" + i,
              Scenario.INSTANCE.start() + Scenario.DAY * i / 10_000,
              0,
              cpm,
              Map.of(),
              null));
    }
    assertThat(allocator.deliveries().get(0))
        .extracting(Delivery::served, Delivery::credited)
        .containsExactly(200L, 200L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "=a",
        "a=",
        "a=b|",
        "a=b &",
        "a=b && c",
        "a==b",
        "a=b|c=d",
        "!a",
        "a|b",
        "age>=18",
        "a=!b"
      })
  void malformedRequiredTagsNameTheirCondition(String text) {
    assertThatThrownBy(() -> new Advertiser("a", 1, 1, 0, 1, false, text, 0, 0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageFindingMatch("condition \\d");
  }

  @Test
  void joinersCountForTheImpressionsThatWereKept() {
    List<Advertiser> roster = new ArrayList<>(List.of(new Advertiser("a", 1, 2)));
    Allocator allocator = new Allocator(Scenario.INSTANCE, new Strategy(Policy.GREEDY, 1), roster);
    for (int weight = 2; weight <= 4; weight++) {
      allocator.offer(new Offer("i", 0, weight, 1000.0, Map.of(), null));
    }
    for (int value : new int[] {10, 100}) {
      roster.add(new Advertiser("j" + value, value, 1));
      allocator.updateRoster(roster);
    }
    assertThat(allocator.optimum()).isEqualTo(100 * 4 + 10 * 3 + 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"nothing", "window", "checkpoint", "restore"})
  void aJoinerCountsByTheTagsThatItHasAtTheNextImpression(String between) {
    Advertiser first = new Advertiser("a", 1, 2);
    Restorable period = new Restorable(Policy.PLANNED, List.of(first));
    long start = Scenario.INSTANCE.start();
    period.offer(new Offer("i", start, 4, 1000.0, Map.of(), null));
    period.updateRoster(List.of(first, new Advertiser("j", 10, 1)));
    switch (between) {
      case "window" -> assertThat(period.engine().optimum()).isEqualTo(40);
      case "checkpoint" -> period.save();
      case "restore" -> period.saveAndRestore();
      default -> {}
    }
    period.updateRoster(
        List.of(
            first, new Advertiser("j", 10, 1, Long.MIN_VALUE, Long.MAX_VALUE, false, "x", 0, 0)));
    period.offer(new Offer("i", start, 2, 1000.0, Map.of(), null));
    assertThat(period.engine().optimum()).isEqualTo(4 + 2);
  }
}

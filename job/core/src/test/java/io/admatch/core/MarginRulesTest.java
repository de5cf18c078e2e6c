package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Greedy and exponential against their definitions. */
class MarginRulesTest {

  @Provide
  Arbitrary<Scenario> scenarios() {
    return Arbitraries.oneOf(Scenario.of(8, 1, 5, 200), Scenario.of(2, 260, 400, 1500));
  }

  @Property(seed = "1", tries = 60)
  void greedyTakesTheLargestGainAndBreaksTiesByRanking(@ForAll("scenarios") Scenario scenario) {
    Allocator allocator = scenario.allocator(Policy.GREEDY, 0);
    PlainLedger ledger = new PlainLedger();
    for (int i = 0; i < scenario.weights().size(); i++) {
      double weight = scenario.weights().get(i);
      Advertiser best =
          scenario.ranked().stream()
              .filter(a -> weight > ledger.floor(a))
              .max(Comparator.comparingDouble(a -> a.valuePerClick() * (weight - ledger.floor(a))))
              .orElse(null);
      assertThat(scenario.offer(allocator, i))
          .isEqualTo(ledger.offer(best, Scenario.id(i), weight));
    }
  }

  @Property(seed = "1", tries = 40)
  void exponentialTakesTheLargestMarginOverBeta(@ForAll("scenarios") Scenario scenario) {
    Allocator allocator = scenario.allocator(Policy.EXPONENTIAL, 0);
    PlainLedger ledger = new PlainLedger();
    for (int i = 0; i < scenario.weights().size(); i++) {
      double weight = scenario.weights().get(i);
      ToDoubleFunction<Advertiser> margin =
          a -> a == null ? 0 : a.valuePerClick() * (weight - beta(a, ledger.of(a)));
      double best = scenario.roster().stream().mapToDouble(margin).reduce(0, Math::max);
      Assignment assignment = scenario.offer(allocator, i);
      Advertiser named =
          scenario.roster().stream()
              .filter(a -> assignment != null && a.id().equals(assignment.advertiser()))
              .findFirst()
              .orElse(null);
      assertThat(margin.applyAsDouble(named)).isCloseTo(best, within(1e-9));
      assertThat(assignment).isEqualTo(ledger.offer(named, Scenario.id(i), weight));
    }
  }

  private static double beta(Advertiser advertiser, List<PlainLedger.Held> lightestFirst) {
    int n = advertiser.capacity();
    double sum = 0;
    for (PlainLedger.Held held : lightestFirst) {
      sum = sum * (1 + 1.0 / n) + held.weight();
    }
    return sum / (n * (Math.pow(1 + 1.0 / n, n) - 1));
  }
}

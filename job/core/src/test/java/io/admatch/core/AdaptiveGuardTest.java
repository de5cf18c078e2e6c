package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.internal.beacon.SegmentBeacons;
import io.admatch.core.internal.ledger.FlightCounts;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.market.Engine;
import io.admatch.core.internal.policy.AdaptiveRule;
import io.admatch.core.internal.policy.Advice;
import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.policy.Rule;
import io.admatch.core.internal.reservation.Reservations;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class AdaptiveGuardTest {

  enum Hostile {
    NEVER,
    SLOWEST,
    FASTEST,
    LEAST_GAIN,
    ARBITRARY;

    Advice advice(Ledger ledger) {
      return (impression, held) -> {
        double weight = impression.weight;
        Order[] orders =
            IntStream.range(0, impression.size())
                .mapToObj(index -> ledger.orders().get(impression.number(index)))
                .sorted(Order.RANKING)
                .toArray(Order[]::new);
        return switch (orders.length == 0 ? NEVER : this) {
          case NEVER -> null;
          case SLOWEST -> orders[orders.length - 1];
          case FASTEST -> orders[0];
          case LEAST_GAIN ->
              Stream.of(orders)
                  .filter(order -> weight > order.floor())
                  .min(Comparator.comparingDouble(a -> a.valuePerClick * (weight - a.floor())))
                  .orElse(null);
          case ARBITRARY -> orders[Math.floorMod(Double.hashCode(weight), orders.length)];
        };
      };
    }
  }

  private static Arbitrary<Scenario> withRamps(Arbitrary<Scenario> scenarios) {
    return Arbitraries.oneOf(
        scenarios,
        scenarios.map(s -> new Scenario(s.roster(), s.weights().stream().sorted().toList())));
  }

  @Provide
  Arbitrary<Scenario> roomy() {
    return withRamps(Scenario.of(8, 3, 12, 400));
  }

  @Provide
  Arbitrary<Scenario> tight() {
    return withRamps(Scenario.of(8, 1, 4, 300))
        .filter(scenario -> scenario.roster().stream().anyMatch(a -> a.capacity() < 3));
  }

  static Engine engineWith(List<Advertiser> roster, long seed, Function<InstanceState, Rule> rule) {
    Engine engine =
        new Engine(
            Scenario.INSTANCE,
            new Strategy(Policy.ADAPTIVE, seed),
            new FlightCounts(),
            new Reservations(ZoneOffset.UTC, new FlightCounts(), new SegmentBeacons(null)),
            new SegmentBeacons(null),
            rule);
    engine.open(roster);
    return engine;
  }

  private static Engine advised(Scenario scenario, Hostile hostile, long seed) {
    return engineWith(
        scenario.roster(), seed, state -> new AdaptiveRule(state, hostile.advice(state.ledger())));
  }

  @Property(seed = "1", tries = 400)
  void keepsTheGuaranteeAfterEveryImpression(
      @ForAll("roomy") Scenario scenario, @ForAll Hostile hostile) {
    Engine engine = advised(scenario, hostile, 0);
    for (int i = 0; i < scenario.weights().size(); i++) {
      engine.offer(scenario.offer(i));
      assertThat(engine.ledger().value())
          .isGreaterThanOrEqualTo(0.5664 * engine.optimum() - 1e-300);
    }
  }

  @Property(seed = "1", tries = 400)
  void neverFallsBelowDoublingWhereACapacityIsSmall(
      @ForAll("tight") Scenario scenario, @ForAll Hostile hostile, @ForAll long seed) {
    Engine engine = advised(scenario, hostile, seed);
    Allocator doubling = scenario.allocator(Policy.DOUBLING, seed);
    for (int i = 0; i < scenario.weights().size(); i++) {
      engine.offer(scenario.offer(i));
      scenario.offer(doubling, i);
      assertThat(engine.ledger().value())
          .isGreaterThanOrEqualTo(doubling.value() * (1 - 1e-12) - 1e-300);
    }
  }

  @Test
  void followsBadAdviceAsFarAsTheGuaranteeAllows() {
    Scenario scenario =
        new Scenario(List.of(new Advertiser("a", 1, 1000)), Collections.nCopies(100, 1.0));
    Engine engine = advised(scenario, Hostile.NEVER, 0);
    IntStream.range(0, 100).forEach(i -> engine.offer(scenario.offer(i)));
    assertThat(engine.ledger().value() / engine.optimum()).isBetween(0.5664, 0.9);
  }
}

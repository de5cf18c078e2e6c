package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.internal.policy.Offsets;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class DoublingRuleTest {

  @Provide
  Arbitrary<Scenario> scenarios() {
    return Arbitraries.oneOf(Scenario.of(30, 1, 3, 300), Scenario.of(2, 1, 90, 500));
  }

  @Provide
  Arbitrary<Double> bases() {
    return Arbitraries.of(Math.E, Strategy.DEFAULT_BASE, 4.0, 1000.0);
  }

  @Property(seed = "1", tries = 150)
  void decidesAsThePaperDoesEvenOnBoundaries(
      @ForAll("scenarios") Scenario scenario, @ForAll("bases") double base, @ForAll long seed)
      throws Exception {
    PaperRule paper = new PaperRule(scenario.ranked(), Scenario.INSTANCE, base, seed);
    PlainLedger ledger = new PlainLedger();
    Allocator fast =
        new Allocator(
            Scenario.INSTANCE, new Strategy(Policy.DOUBLING, base, seed), scenario.roster());
    Random random = new Random(seed);
    for (int i = 0; i < scenario.weights().size(); i++) {
      double weight = scenario.weights().get(i);
      if (random.nextBoolean()) {
        PaperRule.Machine machine = paper.machines.get(random.nextInt(paper.machines.size()));
        int k = machine.interval == null ? 0 : Math.min(10, machine.interval + random.nextInt(3));
        double end = paper.end(k, machine);
        weight = List.of(Math.max(0, Math.nextDown(end)), end, Math.nextUp(end)).get(i % 3);
      }
      assertThat(fast.offer(Scenario.id(i), 0, weight))
          .as("impression %d of weight %s", i, weight)
          .isEqualTo(ledger.offer(paper.choose(weight), Scenario.id(i), weight));
    }
  }

  @Test
  void offsetsAreThePublishedOnes() {
    long stream = Offsets.stream(1, "sports", Scenario.INSTANCE.start(), "bolt");
    assertThat(Offsets.of(stream, 0)).isEqualTo(0.04353488769961822);
    assertThat(Offsets.of(stream, 1)).isEqualTo(0.2622037234713638);
  }
}

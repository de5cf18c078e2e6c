package io.admatch.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.Iterator;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class OptimumTest {

  @Provide
  Arbitrary<Scenario> small() {
    return Scenario.of(3, 1, 3, 7);
  }

  @Provide
  Arbitrary<Scenario> large() {
    return Scenario.of(5, 1, 400, 4000);
  }

  @Property(seed = "1", tries = 300)
  void equalsBruteForceAfterEveryImpression(@ForAll("small") Scenario scenario) {
    Allocator allocator = scenario.allocator(Policy.DOUBLING, 0);
    int[] room = scenario.roster().stream().mapToInt(Advertiser::capacity).toArray();
    for (int i = 0; i < scenario.weights().size(); i++) {
      scenario.offer(allocator, i);
      double best = bruteForce(scenario, i, room);
      assertThat(allocator.optimum()).isCloseTo(best, within(1e-12 * best + 1e-300));
    }
  }

  private static double bruteForce(Scenario scenario, int last, int[] room) {
    if (last < 0) {
      return 0;
    }
    double best = bruteForce(scenario, last - 1, room);
    for (int a = 0; a < room.length; a++) {
      if (room[a]-- > 0) {
        double value = scenario.roster().get(a).valuePerClick() * scenario.weights().get(last);
        best = Math.max(best, value + bruteForce(scenario, last - 1, room));
      }
      room[a]++;
    }
    return best;
  }

  @Property(seed = "1", tries = 40)
  void pairsSortedSlotsWithSortedWeights(@ForAll("large") Scenario scenario) {
    Allocator allocator = scenario.allocator(Policy.GREEDY, 0);
    IntStream.range(0, scenario.weights().size()).forEach(i -> scenario.offer(allocator, i));
    Iterator<Double> heaviest =
        scenario.weights().stream().sorted(Comparator.reverseOrder()).iterator();
    double expected = 0;
    for (Advertiser advertiser : scenario.ranked()) {
      for (int slot = 0; slot < advertiser.capacity() && heaviest.hasNext(); slot++) {
        expected += advertiser.valuePerClick() * heaviest.next();
      }
    }
    assertThat(allocator.optimum()).isCloseTo(expected, within(1e-11 * expected + 1e-300));
  }
}

package io.admatch.core.internal.reservation.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FlowNetworkTest {
  /**
   * By the min-cut theorem, some set of orders gets all that its rows hold, and the rest all they
   * want.
   */
  @Property(tries = 300, seed = "1")
  void givesAsMuchAsTheTightestCutAllows(@ForAll long seed) {
    Random random = new Random(seed);
    double[] weights = random.doubles(1 + random.nextInt(12)).toArray();
    int[][] rows = new int[1 + random.nextInt(7)][];
    Arrays.setAll(
        rows,
        order ->
            IntStream.range(0, weights.length).filter(row -> random.nextInt(3) == 0).toArray());
    double[] wanted = random.doubles(rows.length, 0, 2).toArray();
    double tightest = Double.POSITIVE_INFINITY;
    for (int set = 0; set < 1 << rows.length; set++) {
      BitSet reached = new BitSet();
      double cut = 0;
      for (int order = 0; order < rows.length; order++) {
        if ((set >> order & 1) == 1) {
          IntStream.of(rows[order]).forEach(reached::set);
        } else {
          cut += wanted[order];
        }
      }
      tightest = Math.min(tightest, cut + reached.stream().mapToDouble(row -> weights[row]).sum());
    }

    // The last order comes afterwards, as a proposal does, and must push the others aside.
    double[] early = wanted.clone();
    double[] late = new double[rows.length];
    late[rows.length - 1] = early[rows.length - 1];
    early[rows.length - 1] = 0;
    FlowNetwork network = new FlowNetwork(weights, rows);
    network.give(early);
    network.copy().give(late.clone());
    network.give(late);

    assertThat(Arrays.stream(wanted).sum() - Arrays.stream(early).sum() - Arrays.stream(late).sum())
        .isCloseTo(tightest, within(1e-6));
  }
}

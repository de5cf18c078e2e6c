package io.admatch.core.internal.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RankedWeightsTest {

  /** From all weights equal to nearly all distinct, so that leaves, runs and branches all occur. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 60, 1_000_000})
  void sumsAreRightAndDependOnTheContentsAlone(int distinct) {
    double ratio = 1.001;
    Random random = new Random(distinct);
    RankedWeights tree = new RankedWeights(ratio);
    List<Double> plain = new ArrayList<>();
    for (int round = 0; round < 30; round++) {
      for (int i = random.nextInt(700); i >= 0; i--) {
        plain.add(Math.exp(9.0 * random.nextInt(distinct) / distinct - 4));
        tree.add(plain.get(plain.size() - 1));
      }
      plain.sort(Comparator.reverseOrder());
      for (int i = random.nextInt(Math.min(plain.size(), 900)); i > 0; i--) {
        assertThat(tree.lightest()).isEqualTo(plain.remove(plain.size() - 1));
        tree.removeLightest();
      }
      int count = 1 + random.nextInt(plain.size());
      double sum =
          IntStream.range(0, count).mapToDouble(j -> plain.get(j) * Math.pow(ratio, j)).sum();
      assertThat(tree.sumOfHeaviest(count)).isCloseTo(sum, withinPercentage(1e-8));
      assertThat(tree.countAbove(plain.get(count - 1)))
          .isEqualTo(plain.indexOf(plain.get(count - 1)));

      RankedWeights rebuilt = new RankedWeights(ratio);
      Collections.shuffle(plain, random);
      plain.forEach(rebuilt::add);
      assertThat(rebuilt.sum()).isEqualTo(tree.sum());
      assertThat(rebuilt.sumOfHeaviest(count)).isEqualTo(tree.sumOfHeaviest(count));
    }
  }
}

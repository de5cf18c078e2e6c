package io.admatch.core.internal.util;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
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

  /** The range widens from batch to batch, so that some weights fall outside every branch. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 60, 1_000_000})
  void addingInBatchesEqualsAddingOneByOne(int distinct) {
    Random random = new Random(distinct);
    RankedWeights batched = new RankedWeights(1.0001);
    RankedWeights single = new RankedWeights(1.0001);
    for (int round = 0; round < 30; round++) {
      double spread = Math.pow(3, round - 24);
      double[] batch =
          random
              .ints(1500, 0, distinct)
              .mapToDouble(i -> Math.exp(spread * (2.0 * i / distinct - 1)))
              .toArray();
      int count = random.nextInt(batch.length);
      Arrays.stream(batch, 0, count).forEach(single::add);
      batched.addAll(batch, count);

      assertThat(contentsOf(batched)).isEqualTo(contentsOf(single));
      assertThat(batched.size()).isEqualTo(single.size());
      assertThat(batched.sum()).isEqualTo(single.sum());
    }
  }

  private static List<Double> contentsOf(RankedWeights weights) {
    List<Double> contents = new ArrayList<>();
    weights.forEach(contents::add);
    return contents;
  }
}

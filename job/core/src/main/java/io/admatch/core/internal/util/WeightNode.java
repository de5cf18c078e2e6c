package io.admatch.core.internal.util;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/**
 * A subtree of {@link RankedWeights}. Up to {@link #LEAF_SIZE} weights are a leaf. More are a run
 * if all are equal, and otherwise a branch on the highest bit in which they differ.
 */
abstract sealed class WeightNode {
  /** Scanning 2 KB in order costs less than following pointers to the same weights. */
  private static final int LEAF_SIZE = 256;

  int count;

  /** The cached Σ wⱼ·ratio^j, or NaN after a change. */
  private double sum = Double.NaN;

  /** The cached ratio^count, which is valid whenever the sum is. */
  double scale;

  static WeightNode empty() {
    return new Leaf(new double[1], 0);
  }

  static WeightNode repeating(double weight, int count) {
    if (count > LEAF_SIZE) {
      return new Run(weight, count);
    }
    double[] weights = new double[count + 1];
    Arrays.fill(weights, weight);
    return new Leaf(weights, count);
  }

  /** Adds a weight, and returns the node that takes this one's place. */
  abstract WeightNode add(double weight);

  /**
   * Adds a range of an array, which it overwrites. Returns the node that takes this one's place.
   */
  WeightNode addAll(double[] weights, int from, int to) {
    WeightNode node = this;
    for (int i = from; i < to; i++) {
      node = node.add(weights[i]);
    }
    return node;
  }

  /** Removes the lightest weight, and returns the node that takes this one's place. */
  abstract WeightNode removeLightest();

  abstract double lightest();

  abstract double at(int rank);

  abstract int countAbove(double weight);

  abstract double sumOfHeaviest(int wanted, double ratio);

  abstract void forEach(DoubleConsumer action);

  final double sum(double ratio) {
    if (Double.isNaN(sum)) {
      sum = sumOfHeaviest(count, ratio);
      scale = power(ratio, count);
    }
    return sum;
  }

  final void resize(int change) {
    count += change;
    sum = Double.NaN;
  }

  final WeightNode asLeafIfSmall() {
    if (count > LEAF_SIZE) {
      return this;
    }
    DoubleBuffer weights = DoubleBuffer.allocate(LEAF_SIZE);
    forEach(weights::put);
    return new Leaf(weights.array(), count);
  }

  /** Returns a branch that joins this subtree with a weight that lies outside its range. */
  final WeightNode besides(double weight) {
    WeightNode single = new Leaf(new double[] {weight}, 1);
    return weight > lightest() ? new Branch(single, this) : new Branch(this, single);
  }

  private static long bits(double weight) {
    return Double.doubleToRawLongBits(weight);
  }

  /** Computes a power by squaring, which is alike on every JVM and faster than StrictMath. */
  private static double power(double base, int exponent) {
    double result = 1;
    for (; exponent > 0 && base != 1; exponent >>= 1, base *= base) {
      result *= (exponent & 1) == 1 ? base : 1;
    }
    return result;
  }

  private static final class Leaf extends WeightNode {
    /** The weights, heaviest first. */
    private double[] weights;

    Leaf(double[] weights, int count) {
      this.weights = weights;
      this.count = count;
    }

    @Override
    WeightNode add(double weight) {
      if (count == weights.length) {
        weights = Arrays.copyOf(weights, Math.min(count + count / 2 + 2, LEAF_SIZE + 1));
      }
      int rank = countAbove(weight);
      System.arraycopy(weights, rank, weights, rank + 1, count - rank);
      weights[rank] = weight;
      resize(1);
      return count > LEAF_SIZE ? split() : this;
    }

    private WeightNode split() {
      long bit = Long.highestOneBit(bits(weights[0]) ^ bits(lightest()));
      if (bit == 0) {
        return new Run(weights[0], count);
      }
      int heavy = 0;
      while ((bits(weights[heavy]) & bit) != 0) {
        heavy++;
      }
      return new Branch(
          new Leaf(Arrays.copyOf(weights, heavy), heavy),
          new Leaf(Arrays.copyOfRange(weights, heavy, count), count - heavy));
    }

    @Override
    WeightNode removeLightest() {
      resize(-1);
      return this;
    }

    @Override
    double lightest() {
      return weights[count - 1];
    }

    @Override
    double at(int rank) {
      return weights[rank];
    }

    @Override
    int countAbove(double weight) {
      // Scan in strides of a cache line, which the processor prefetches. A binary search would
      // stall on memory.
      int rank = 0;
      while (rank + 8 <= count && weights[rank + 7] > weight) {
        rank += 8;
      }
      while (rank < count && weights[rank] > weight) {
        rank++;
      }
      return rank;
    }

    @Override
    double sumOfHeaviest(int wanted, double ratio) {

      // Horner's rule, four terms a step so that the multiplications overlap.
      double squared = ratio * ratio;
      double fourth = squared * squared;
      double total = 0;
      int i = wanted;
      for (; i % 4 != 0; i--) {
        total = total * ratio + weights[i - 1];
      }
      for (; i > 0; i -= 4) {
        double heavier = weights[i - 4] + weights[i - 3] * ratio;
        double lighter = weights[i - 2] + weights[i - 1] * ratio;
        total = total * fourth + (heavier + lighter * squared);
      }
      return total;
    }

    @Override
    void forEach(DoubleConsumer action) {
      for (int i = 0; i < count; i++) {
        action.accept(weights[i]);
      }
    }
  }

  private static final class Run extends WeightNode {
    private final double repeated;

    Run(double repeated, int count) {
      this.repeated = repeated;
      this.count = count;
    }

    @Override
    WeightNode add(double weight) {
      if (weight != repeated) {
        return besides(weight);
      }
      resize(1);
      return this;
    }

    @Override
    WeightNode removeLightest() {
      resize(-1);
      return asLeafIfSmall();
    }

    @Override
    double lightest() {
      return repeated;
    }

    @Override
    double at(int rank) {
      return repeated;
    }

    @Override
    int countAbove(double weight) {
      return repeated > weight ? count : 0;
    }

    @Override
    double sumOfHeaviest(int wanted, double ratio) {
      double step = ratio - 1;
      return repeated
          * (step == 0 ? wanted : StrictMath.expm1(wanted * StrictMath.log1p(step)) / step);
    }

    @Override
    void forEach(DoubleConsumer action) {
      for (int i = 0; i < count; i++) {
        action.accept(repeated);
      }
    }
  }

  private static final class Branch extends WeightNode {
    private final long bit;

    /** The least bit pattern that belongs on the heavy side. */
    private final long pivot;

    private WeightNode heavy;
    private WeightNode light;

    Branch(WeightNode heavy, WeightNode light) {
      this.heavy = heavy;
      this.light = light;
      count = heavy.count + light.count;
      bit = Long.highestOneBit(bits(heavy.lightest()) ^ bits(light.lightest()));
      pivot = bits(heavy.lightest()) & -bit;
    }

    @Override
    WeightNode add(double weight) {
      if (!covers(weight)) {
        return besides(weight);
      }
      if (bits(weight) >= pivot) {
        heavy = heavy.add(weight);
      } else {
        light = light.add(weight);
      }
      resize(1);
      return this;
    }

    private boolean covers(double weight) {
      return ((bits(weight) ^ pivot) >>> 1) < bit;
    }

    /** Hands each side its share at once, so that a leaf is fetched from memory only once. */
    @Override
    WeightNode addAll(double[] weights, int from, int to) {
      int firstHeavy = from;
      for (int i = from; i < to; i++) {
        double weight = weights[i];
        if (!covers(weight)) {
          weights[i] = weights[from];
          return besides(weight).addAll(weights, from + 1, to);
        }
        // This partition has no if, since the processor would mispredict one half the time.
        weights[i] = weights[firstHeavy];
        weights[firstHeavy] = weight;
        firstHeavy += (int) ((bits(weight) - pivot) >>> 63);
      }
      if (from < to) {
        light = light.addAll(weights, from, firstHeavy);
        heavy = heavy.addAll(weights, firstHeavy, to);
        resize(to - from);
      }
      return this;
    }

    @Override
    WeightNode removeLightest() {
      light = light.removeLightest();
      resize(-1);
      return light.count == 0 ? heavy : asLeafIfSmall();
    }

    @Override
    double lightest() {
      return light.lightest();
    }

    @Override
    double at(int rank) {
      return rank < heavy.count ? heavy.at(rank) : light.at(rank - heavy.count);
    }

    @Override
    int countAbove(double weight) {
      return bits(weight) >= pivot
          ? heavy.countAbove(weight)
          : heavy.count + light.countAbove(weight);
    }

    @Override
    double sumOfHeaviest(int wanted, double ratio) {
      if (wanted < heavy.count) {
        return heavy.sumOfHeaviest(wanted, ratio);
      }
      double rest =
          wanted == count ? light.sum(ratio) : light.sumOfHeaviest(wanted - heavy.count, ratio);
      return heavy.sum(ratio) + heavy.scale * rest;
    }

    @Override
    void forEach(DoubleConsumer action) {
      heavy.forEach(action);
      light.forEach(action);
    }
  }
}

package io.admatch.core.internal.policy;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.function.DoubleUnaryOperator;

/**
 * A histogram of weights on a logarithmic scale. It has 16 buckets for each factor of two, and
 * covers the 32 heaviest such factors that it has seen.
 */
final class WeightHistogram {
  private static final int BUCKET_SHIFT = 52 - 4;
  private static final int MAX_BUCKETS = 16 * 32;

  /** The bucket of {@code amounts[0]}. Amounts run from heavy to light. */
  private int top;

  private double[] amounts = {};

  /**
   * Rounds an amount to a float, because recorded decisions depend on that rounding. Amounts from
   * 2^24 up are left alone, since adding 1 to such a float would have no effect.
   */
  private static double rounded(double amount) {
    return amount < 0x1p24 ? (float) amount : amount;
  }

  void add(double weight) {
    int index = indexOf((int) (Double.doubleToRawLongBits(weight) >>> BUCKET_SHIFT));
    amounts[index] = rounded(amounts[index] + 1);
  }

  void addAll(WeightHistogram other) {
    // Make room for both ends first, so that the array grows at most twice.
    indexOf(other.top);
    indexOf(other.top - other.amounts.length + 1);
    for (int i = 0; i < other.amounts.length; i++) {
      int index = Math.min(top - other.top + i, amounts.length - 1);
      amounts[index] = rounded(amounts[index] + other.amounts[i]);
    }
  }

  void scale(double factor) {
    for (int i = 0; i < amounts.length; i++) {
      amounts[i] = rounded(amounts[i] * (float) factor);
    }
  }

  double total() {
    double total = 0;
    for (double amount : amounts) {
      total += amount;
    }
    return total;
  }

  /**
   * The Kolmogorov-Smirnov distance from another histogram, from 0 to 1: the largest difference in
   * the share of the traffic that lies above any weight.
   */
  double distanceFrom(WeightHistogram expected) {
    double total = total();
    double expectedTotal = expected.total();
    double gap = 0;
    double worst = 0;
    int bottom = Math.max(top - amounts.length, expected.top - expected.amounts.length);
    for (int bucket = Math.max(top, expected.top); bucket > bottom; bucket--) {
      gap += expected.amountIn(bucket) / expectedTotal - amountIn(bucket) / total;
      worst = Math.max(worst, Math.abs(gap));
    }
    return worst;
  }

  /** Maps a share of the traffic, counted from the heavy end, to the weight found there. */
  DoubleUnaryOperator quantiles() {
    double[] above = new double[amounts.length + 1];
    for (int i = 0; i < amounts.length; i++) {
      above[i + 1] = above[i] + amounts[i];
    }
    return share -> {
      double rank = share * above[amounts.length];
      if (!(rank < above[amounts.length])) {
        return 0;
      }
      int index = 0;
      for (int step = Integer.highestOneBit(amounts.length); step > 0; step >>= 1) {
        if (index + step < above.length && above[index + step] <= rank) {
          index += step;
        }
      }
      double upper = lowerEnd(top - index + 1);
      double part = (rank - above[index]) / (above[index + 1] - above[index]);
      return upper - (upper - lowerEnd(top - index)) * part;
    };
  }

  private static double lowerEnd(int bucket) {
    return Double.longBitsToDouble((long) bucket << BUCKET_SHIFT);
  }

  private double amountIn(int bucket) {
    int index = top - bucket;
    return index >= 0 && index < amounts.length ? amounts[index] : 0;
  }

  /**
   * Returns a bucket's index, growing the array if needed. Very light buckets share the last index.
   */
  private int indexOf(int bucket) {
    if (amounts.length == 0) {
      top = bucket;
    }
    int newTop = Math.max(top, bucket);
    int bottom = Math.min(top - amounts.length + 1, bucket);
    int length = Math.min(newTop - bottom + 1, MAX_BUCKETS);
    if (newTop != top || length != amounts.length) {
      double[] widened = new double[length];
      for (int i = 0; i < amounts.length; i++) {
        int index = Math.min(newTop - top + i, length - 1);
        widened[index] = rounded(widened[index] + amounts[i]);
      }
      amounts = widened;
      top = newTop;
    }
    return Math.min(top - bucket, length - 1);
  }

  void write(ByteWriter out) {
    out.varLong(top).reals(amounts);
  }

  static WeightHistogram read(ByteReader in) {
    WeightHistogram histogram = new WeightHistogram();
    histogram.top = in.varInt();
    histogram.amounts = in.version() < 3 ? in.floats() : in.reals();
    return histogram;
  }
}

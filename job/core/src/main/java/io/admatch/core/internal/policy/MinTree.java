package io.admatch.core.internal.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A growing array that finds its first value below a bound in O(log size). */
public final class MinTree {
  /** Eight children fill one cache line. */
  private static final int SHIFT = 3;

  private static final int FAN_OUT = 1 << SHIFT;

  /** Level 0 holds the values; each level above holds minima. Unused places are infinite. */
  private double[][] levels = {{Double.POSITIVE_INFINITY}};

  private double min = Double.POSITIVE_INFINITY;
  private int size;

  int size() {
    return size;
  }

  double min() {
    return min;
  }

  public double get(int index) {
    return levels[0][index];
  }

  /** The lowest index whose value is below the bound, or -1. */
  public int firstBelow(double bound) {
    if (min >= bound) {
      return -1;
    }
    int index = 0;
    for (int level = levels.length - 1; level >= 0; level--) {
      double[] values = levels[level];
      index <<= SHIFT;
      while (values[index] >= bound) {
        index++;
      }
    }
    return index;
  }

  /** Sets a value, or appends one if the index is {@link #size}. */
  public void set(int index, double value) {
    if (index == size && size++ == levels[0].length) {
      grow();
    }
    for (double[] values : levels) {
      if (values[index] == value) {
        return;
      }
      values[index] = value;
      index >>= SHIFT;
      value = minOfGroup(values, index);
    }
    min = value;
  }

  private void grow() {
    double[] values = Arrays.copyOf(levels[0], levels[0].length * 2);
    Arrays.fill(values, levels[0].length, values.length, Double.POSITIVE_INFINITY);
    List<double[]> grown = new ArrayList<>();
    grown.add(values);
    while (values.length > FAN_OUT) {
      double[] minima = new double[values.length >> SHIFT];
      for (int group = 0; group < minima.length; group++) {
        minima[group] = minOfGroup(values, group);
      }
      grown.add(minima);
      values = minima;
    }
    levels = grown.toArray(double[][]::new);
  }

  private static double minOfGroup(double[] values, int group) {
    int from = group << SHIFT;
    int to = Math.min(from + FAN_OUT, values.length);
    // Doubles that are not negative order as their bits do, and integer minima need no branch.
    long least = Long.MAX_VALUE;
    for (int i = from; i < to; i++) {
      least = Math.min(least, Double.doubleToRawLongBits(values[i]));
    }
    return Double.longBitsToDouble(least);
  }
}

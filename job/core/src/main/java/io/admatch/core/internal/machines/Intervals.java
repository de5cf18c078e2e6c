package io.admatch.core.internal.machines;

/** Places weights in doubling intervals, alike on every JVM. */
public final class Intervals {
  /** Far more than the error of a logarithm, in units of one interval. */
  private static final double MARGIN = 1e-6;

  private final double base;
  private final double logBase;

  Intervals(double base) {
    this.base = base;
    this.logBase = Math.log(base);
  }

  /** The least c^(k + offset), k an integer, that is at or above the weight. */
  public double upperEnd(double weight, double offset) {
    // The logarithm only suggests k. Near a boundary the computed ends settle it.
    double position = Math.log(weight) / logBase - offset;
    int k = (int) Math.ceil(position);
    double below = k - position;
    if (below < MARGIN || below > 1 - MARGIN || weight < Double.MIN_NORMAL) {
      while (end(k, offset) < weight) {
        k++;
      }
      while (end(k - 1, offset) >= weight) {
        k--;
      }
    }
    return end(k, offset);
  }

  private double end(int k, double offset) {
    return StrictMath.pow(base, k + offset);
  }
}

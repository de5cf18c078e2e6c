package io.admatch.core.internal.policy;

/**
 * Finds the doubling interval of a weight, with the same result on every JVM.
 *
 * <p>The ends of the intervals are defined by {@link StrictMath#pow}, which is slow. An end is
 * therefore first given as an estimate that is very slightly too low. It is made exact only when a
 * weight falls so close above the estimate that the difference could matter.
 */
public final class Intervals {
  /** How near a boundary, in intervals, the logarithm is not trusted. Its error is far smaller. */
  private static final double MARGIN = 1e-6;

  /** The share by which an estimate is lowered. The error of {@link Math#exp} is far smaller. */
  private static final double ESTIMATE_SHORTFALL = 1e-11;

  /** Ends below this are always exact, since an estimate would have too few digits. */
  private static final double SMALLEST_ESTIMATE = 1e-280;

  private final double base;
  private final double logBase;

  Intervals(double base) {
    this.base = base;
    this.logBase = Math.log(base);
  }

  /** The least c^(k + offset) at or above the weight, for a whole k, or a slightly low estimate. */
  double upperEnd(double weight, double offset) {
    // The logarithm only suggests k. Near a boundary the exact ends settle it.
    double position = Math.log(weight) / logBase - offset;
    int k = (int) Math.ceil(position);
    double below = k - position;
    if (below > MARGIN && below < 1 - MARGIN && weight > 2 * SMALLEST_ESTIMATE) {
      return Math.exp((k + offset) * logBase) * (1 - ESTIMATE_SHORTFALL);
    }
    while (end(k, offset) < weight) {
      k++;
    }
    while (end(k - 1, offset) >= weight) {
      k--;
    }
    return end(k, offset);
  }

  /** Whether a weight that is above an estimated end might not be above the exact end. */
  static boolean isCloseCall(double weight, double end) {
    return end > SMALLEST_ESTIMATE && weight < end * (1 + 3 * ESTIMATE_SHORTFALL);
  }

  double exact(double end, double offset) {
    return end((int) Math.rint(Math.log(end) / logBase - offset), offset);
  }

  private double end(int k, double offset) {
    return StrictMath.pow(base, k + offset);
  }
}

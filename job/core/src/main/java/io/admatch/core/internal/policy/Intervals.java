package io.admatch.core.internal.policy;

/**
 * Places weights in doubling intervals, alike on every JVM.
 *
 * <p>The ends are defined by {@link StrictMath#pow}, which is slow. An end is therefore first given
 * as an estimate that errs a hair low, and made exact only when a weight falls within that hair.
 */
public final class Intervals {
  /** Far more than the error of a logarithm, in units of one interval. */
  private static final double MARGIN = 1e-6;

  /** Far more than the relative error of an exponential. */
  private static final double HAIR = 1e-11;

  /** Ends below this are always exact, since an estimate would have too few digits. */
  private static final double SMALLEST_ESTIMATE = 1e-280;

  private final double base;
  private final double logBase;

  Intervals(double base) {
    this.base = base;
    this.logBase = Math.log(base);
  }

  /** The least c^(k + offset), k an integer, that is at or above the weight, or a hair less. */
  double upperEnd(double weight, double offset) {
    // The logarithm only suggests k. Near a boundary the exact ends settle it.
    double position = Math.log(weight) / logBase - offset;
    int k = (int) Math.ceil(position);
    double below = k - position;
    if (below > MARGIN && below < 1 - MARGIN && weight > 2 * SMALLEST_ESTIMATE) {
      return Math.exp((k + offset) * logBase) * (1 - HAIR);
    }
    while (end(k, offset) < weight) {
      k++;
    }
    while (end(k - 1, offset) >= weight) {
      k--;
    }
    return end(k, offset);
  }

  /** Whether a weight that is above an end might not be above the exact one. */
  static boolean isCloseCall(double weight, double end) {
    return end > SMALLEST_ESTIMATE && weight < end * (1 + 3 * HAIR);
  }

  double exact(double end, double offset) {
    return end((int) Math.rint(Math.log(end) / logBase - offset), offset);
  }

  private double end(int k, double offset) {
    return StrictMath.pow(base, k + offset);
  }
}

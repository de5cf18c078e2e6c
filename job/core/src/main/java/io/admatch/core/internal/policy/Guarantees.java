package io.admatch.core.internal.policy;

/** The worst-case shares of the optimum that the policies are proven to earn. */
public final class Guarantees {
  /** The share of the optimum that the {@link DualGuard} maintains. */
  public static final double GUARDED = 0.5664;

  /** The smallest capacity at which the guard's fallback is sure to earn {@link #GUARDED}. */
  public static final int SMALLEST_GUARDED = 3;

  private Guarantees() {}

  public static double adaptive(double base, int smallestCapacity) {
    return smallestCapacity < SMALLEST_GUARDED ? doubling(base) : GUARDED;
  }

  public static double planned(int smallestCapacity) {
    return Math.min(GUARDED, exponential(smallestCapacity));
  }

  /** The guarantee at base c: min((c − 1) / (c ln c), h(c)), from section 3 of Charikar et al. */
  public static double doubling(double c) {
    double beta = c * Math.log(c) / (c - 1) - 1;
    double h = 1 - lambertW(beta * Math.exp(beta) / c) / beta;
    return Math.min((c - 1) / (c * Math.log(c)), h);
  }

  /** The guarantee at a smallest capacity of k: 1 − (1 + 1/k)^−k, from Feldman et al. (2009). */
  public static double exponential(int smallestCapacity) {
    return -StrictMath.expm1(-smallestCapacity * StrictMath.log1p(1.0 / smallestCapacity));
  }

  /** Solves w·e^w = x for x above 0, by Newton's method. */
  private static double lambertW(double x) {
    double w = Math.log1p(x);
    for (int step = 0; step < 50; step++) {
      w -= (w - x * Math.exp(-w)) / (w + 1);
    }
    return w;
  }
}

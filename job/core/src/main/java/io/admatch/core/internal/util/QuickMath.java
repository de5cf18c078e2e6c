package io.admatch.core.internal.util;

/**
 * Fast approximations for soft maxima, which give the same digits on every JVM. Recorded decisions
 * depend on those digits, so the formulas must not change.
 */
public final class QuickMath {
  private QuickMath() {}

  /** Approximates e^x closely enough for a soft maximum, many times faster than StrictMath. */
  public static double exp(double x) {
    double y = x / 32;
    double power = 1 + y * (1 + y * (0.5 + y * (1.0 / 6)));
    for (int i = 0; i < 5; i++) {
      power *= power;
    }
    return power;
  }

  /** Approximates the natural logarithm of a number that is at least 1. */
  public static double log(double x) {
    int exponent = Math.getExponent(x);
    double mantissa = x / (1 << exponent);
    double z = (mantissa - 1) / (mantissa + 1);
    double squared = z * z;
    return exponent * 0.6931471805599453
        + 2 * z * (1 + squared * (1.0 / 3 + squared * (0.2 + squared * (1.0 / 7))));
  }
}

package io.admatch.core.internal.util;

/** Functions for soft maxima. Recorded decisions depend on their digits. */
public final class QuickMath {
  private QuickMath() {}

  /** Close enough for shares, alike on every JVM, and many times faster than StrictMath. */
  public static double exp(double x) {
    double y = x / 32;
    double power = 1 + y * (1 + y * (0.5 + y * (1.0 / 6)));
    for (int i = 0; i < 5; i++) {
      power *= power;
    }
    return power;
  }

  /** The same for the logarithm of a number from 1. */
  public static double log(double x) {
    int exponent = Math.getExponent(x);
    double mantissa = x / (1 << exponent);
    double z = (mantissa - 1) / (mantissa + 1);
    double squared = z * z;
    return exponent * 0.6931471805599453
        + 2 * z * (1 + squared * (1.0 / 3 + squared * (0.2 + squared * (1.0 / 7))));
  }
}

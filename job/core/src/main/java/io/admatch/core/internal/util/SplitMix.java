package io.admatch.core.internal.util;

/**
 * The SplitMix64 random number generator, in a form that computes any output directly from its
 * index. Recorded decisions depend on these numbers.
 */
public final class SplitMix {
  private SplitMix() {}

  /** Output {@code index + 1} for a seed, as a number in (0, 1]. */
  public static double uniform(long seed, long index) {
    long z = seed + (index + 1L) * 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    z ^= z >>> 31;
    return ((z >>> 11) + 1) * 0x1p-53;
  }
}

package io.admatch.core.internal.beacon;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/** How soon beacons come, as a histogram whose bins double in width. Old beacons count less. */
final class DelayCurve {
  /** The first bin ends after 2 to this power milliseconds, and the last after a day and a half. */
  private static final int FIRST_BIN_BITS = 8;

  private static final int BINS = 20;

  /** Until any has come, beacons are expected within this many bins, which is 16 seconds. */
  private static final int BINS_AT_FIRST = 7;

  /** The curve that is assumed counts as this many beacons. */
  private static final int WEIGHT_OF_ASSUMED = 4;

  private static final int MEMORY = 4096;

  /** The beacons that came before the end of each bin. */
  private final float[] before = new float[BINS];

  /** The curve to assume while this one has few beacons, or null if this is the segment's curve. */
  private final @Nullable DelayCurve assumed;

  DelayCurve(@Nullable DelayCurve assumed) {
    this.assumed = assumed;
  }

  private static int binOf(long delay) {
    return Math.min(BINS - 1, Long.SIZE - Long.numberOfLeadingZeros(delay >> FIRST_BIN_BITS));
  }

  void add(long delay) {
    for (int bin = binOf(delay); bin < BINS; bin++) {
      before[bin]++;
    }
    if (before[BINS - 1] > MEMORY) {
      for (int bin = 0; bin < BINS; bin++) {
        before[bin] /= 2;
      }
    }
  }

  /** The share of an order's beacons that have come by the time that an assignment is so old. */
  double shareBy(long age) {
    int bin = binOf(age);
    long end = 1L << (FIRST_BIN_BITS + bin);
    long start = bin == 0 ? 0 : end / 2;
    double earlier = bin == 0 ? 0 : shareBefore(bin - 1);
    return earlier
        + (shareBefore(bin) - earlier) * Math.min(1, (double) (age - start) / (end - start));
  }

  private double shareBefore(int bin) {
    double prior =
        assumed != null ? assumed.shareBefore(bin) : Math.min(1, (bin + 1.0) / BINS_AT_FIRST);
    return (before[bin] + WEIGHT_OF_ASSUMED * prior) / (before[BINS - 1] + WEIGHT_OF_ASSUMED);
  }

  void write(ByteWriter out) {
    out.fixedFloats(before);
  }

  void read(ByteReader in) {
    in.fixedFloats(before);
  }
}

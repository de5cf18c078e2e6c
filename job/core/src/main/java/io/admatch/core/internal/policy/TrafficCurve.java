package io.admatch.core.internal.policy;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Arrays;

/**
 * A summary of a period's traffic. The period is cut into 48 equal <em>bins</em>, and the curve
 * records how many impressions came in each and what weights they had. All times in this class are
 * in bins from the period's start.
 */
public final class TrafficCurve {
  public static final int BINS = 48;

  private final long[] counts = new long[BINS];

  /** By bin, the sum of the weights' base-2 logarithms, each with a constant offset. */
  private final double[] logs = new double[BINS];

  public TrafficCurve() {}

  /** Adds an impression. */
  public void add(double time, double weight) {
    int bin = Math.min(BINS - 1, (int) time);
    counts[bin]++;
    // A double's bits give its logarithm, plus a constant, to within 0.09. That costs nothing, and
    // is alike on every JVM.
    logs[bin] += Double.doubleToRawLongBits(weight) * 0x1p-52;
  }

  /** The impressions in a bin and all later ones. */
  public double countFrom(int bin) {
    return (double) Arrays.stream(counts, bin, BINS).sum();
  }

  public double countBefore(double time) {
    double count = 0;
    for (int bin = 0; bin < Math.min(time, BINS); bin++) {
      count += counts[bin] * Math.min(1, time - bin);
    }
    return count;
  }

  /**
   * The mean base-2 logarithm of the weights after a time, less that of the three bins up to it.
   */
  public double riseAfter(double time) {
    int next = Math.min(BINS, (int) time + 1);
    double rise = meanLog(next, BINS) - meanLog(Math.max(0, next - 3), next);
    return Double.isNaN(rise) ? 0 : rise;
  }

  private double meanLog(int from, int to) {
    double sum = 0;
    double count = 0;
    for (int bin = from; bin < to; bin++) {
      sum += logs[bin];
      count += counts[bin];
    }
    return sum / count;
  }

  public void write(ByteWriter out) {
    for (int bin = 0; bin < BINS; bin++) {
      out.varLong(counts[bin]).real(logs[bin]);
    }
  }

  public static TrafficCurve read(ByteReader in) {
    TrafficCurve history = new TrafficCurve();
    for (int bin = 0; bin < BINS; bin++) {
      history.counts[bin] = in.varLong();
      history.logs[bin] = in.real();
    }
    return history;
  }

  public TrafficCurve copy() {
    TrafficCurve copy = new TrafficCurve();
    System.arraycopy(counts, 0, copy.counts, 0, BINS);
    System.arraycopy(logs, 0, copy.logs, 0, BINS);
    return copy;
  }
}

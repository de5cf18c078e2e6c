package io.admatch.core;

/**
 * When one period's impressions came and how heavy they were, in under 1 KB. The {@code adaptive}
 * policy forecasts the next period from it.
 */
public final class TrafficHistory {
  static final int BINS = 48;

  private final long[] counts = new long[BINS];

  /** Earnings of the weights' base-2 logarithms. */
  private final double[] logs = new double[BINS];

  TrafficHistory() {}

  /** Adds an impression. Here and below, a time is in bins from the start of the period. */
  void add(double time, double weight) {
    int bin = Math.min(BINS - 1, (int) time);
    counts[bin]++;
    // A double's bits are its logarithm to within 0.09, at no cost and alike on every JVM.
    logs[bin] += Double.doubleToRawLongBits(weight) * 0x1p-52;
  }

  double countBefore(double time) {
    double count = 0;
    for (int bin = 0; bin < Math.min(time, BINS); bin++) {
      count += counts[bin] * Math.min(1, time - bin);
    }
    return count;
  }

  /** By how many octaves the weights after a time were heavier than those just before it. */
  double riseAfter(double time) {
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

  void write(ByteWriter out) {
    for (int bin = 0; bin < BINS; bin++) {
      out.count(counts[bin]).real(logs[bin]);
    }
  }

  static TrafficHistory read(ByteReader in) {
    TrafficHistory history = new TrafficHistory();
    for (int bin = 0; bin < BINS; bin++) {
      history.counts[bin] = in.count();
      history.logs[bin] = in.real();
    }
    return history;
  }

  TrafficHistory copy() {
    TrafficHistory copy = new TrafficHistory();
    System.arraycopy(counts, 0, copy.counts, 0, BINS);
    System.arraycopy(logs, 0, copy.logs, 0, BINS);
    return copy;
  }
}

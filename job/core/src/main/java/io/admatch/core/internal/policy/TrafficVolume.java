package io.admatch.core.internal.policy;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/** How many impressions a period has had, and how many are still to come. Times are in bins. */
final class TrafficVolume {
  /** Keeps the first few impressions from swinging the scale. */
  private static final double PRIOR_COUNT = 20;

  /** Today is so much busier only if the last period was seen in part. */
  private static final double LARGEST_SCALE = 4;

  private static final int RECENT_BINS = 4;

  private @Nullable TrafficCurve previous;
  TrafficCurve today = new TrafficCurve();
  long seen;
  private double first;

  /** Stragglers do not move it back. */
  double time;

  TrafficVolume(@Nullable TrafficCurve previous) {
    this.previous = previous == null ? null : previous.copy();
  }

  void add(double at, double weight) {
    time = Math.min(TrafficCurve.BINS, Math.max(time, at));
    first = seen++ == 0 ? time : first;
    today.add(time, weight);
  }

  /** By the last period's curve scaled to today's count, or else by today's rate. */
  double toCome() {
    if (previous != null) {
      double before = previous.countBefore(time);
      double scale = (seen + PRIOR_COUNT) / (before + PRIOR_COUNT);
      if (scale <= LARGEST_SCALE) {
        return scale * (previous.countBefore(TrafficCurve.BINS) - before);
      }
    }
    if (time == first) {
      // Input without times: all that is known is that it has lasted this long.
      return (double) seen;
    }
    int from = Math.max(0, (int) time - RECENT_BINS);
    double recentRate = today.countFrom(from) / (time - Math.max(from, first));
    return recentRate * (TrafficCurve.BINS - time);
  }

  void write(ByteWriter out) {
    today.write(out);
    out.varLong(seen).real(first).real(time).flag(previous != null);
    if (previous != null) {
      previous.write(out);
    }
  }

  void read(ByteReader in) {
    today = TrafficCurve.read(in);
    seen = in.varLong();
    first = in.real();
    time = in.real();
    previous = in.flag() ? TrafficCurve.read(in) : null;
  }
}

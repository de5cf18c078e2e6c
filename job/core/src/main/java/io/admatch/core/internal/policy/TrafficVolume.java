package io.admatch.core.internal.policy;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * Counts a period's impressions, and forecasts how many are still to come. Times are in the bins of
 * a {@link TrafficCurve}.
 */
final class TrafficVolume {
  /** Added to both periods' counts, so that the first few impressions do not swing their ratio. */
  private static final double PRIOR_COUNT = 20;

  /**
   * If this period is busier by more than this factor, the last one was probably seen only in part.
   */
  private static final double LARGEST_SCALE = 4;

  private static final int RECENT_BINS = 4;

  private @Nullable TrafficCurve previous;
  TrafficCurve today = new TrafficCurve();
  long seen;
  private double first;

  /** The latest time so far. Stragglers do not move it back. */
  double time;

  TrafficVolume(@Nullable TrafficCurve previous) {
    this.previous = previous == null ? null : previous.copy();
  }

  void add(double at, double weight) {
    time = Math.min(TrafficCurve.BINS, Math.max(time, at));
    first = seen++ == 0 ? time : first;
    today.add(time, weight);
  }

  /**
   * How many impressions are still to come in this period. The estimate scales the last period's
   * curve to this period's count, or else extends the recent rate.
   */
  double toCome() {
    if (previous != null) {
      double before = previous.countBefore(time);
      double scale = (seen + PRIOR_COUNT) / (before + PRIOR_COUNT);
      if (scale <= LARGEST_SCALE) {
        return scale * (previous.countBefore(TrafficCurve.BINS) - before);
      }
    }
    if (time == first) {
      // No time has passed, so there is no rate. Expect as many again as have come.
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

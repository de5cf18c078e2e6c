package io.admatch.core.internal.reservation;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.time.Duration;

/**
 * The time that a segment's traffic has really reached. The further a timestamp is from it, the
 * more impressions in a row must agree before it follows, so a stray one does not move it.
 */
final class TrafficClock {
  /** An impression that is no older than this is a straggler, and no sign of a wrong time. */
  private static final long STRAGGLING = Duration.ofHours(1).toMillis();

  /** A step of up to so many mean gaps needs no second impression. */
  private static final double PLAUSIBLE_GAPS = 16;

  private static final int MOST_VOTES = 1000;

  /** The mean gap goes by about this many impressions. */
  private static final int MEMORY = 4096;

  private long now;
  private int votes;

  // The mean gap between impressions, which starts out as a thin segment's.
  private double span = (double) Duration.ofMinutes(15).toMillis();
  private double count = 1;

  TrafficClock(long start) {
    now = start;
  }

  long now() {
    return now;
  }

  /** Returns false for a timestamp that is so far ahead that it is not believed yet. */
  boolean observe(long timestamp) {
    double gap = (double) timestamp - now;
    if (gap <= 0 && gap >= -STRAGGLING) {
      votes = 0;
    } else if (++votes
        >= Math.min(MOST_VOTES, Math.sqrt(Math.abs(gap) * count / (PLAUSIBLE_GAPS * span)))) {
      votes = 0;
      now = timestamp;
      span += Math.max(0, gap);
    } else if (gap > STRAGGLING) {
      return false;
    }
    if (++count > MEMORY) {
      count /= 2;
      span = Math.max(1, span / 2);
    }
    return true;
  }

  void write(ByteWriter out) {
    out.varLong(now).varLong(votes).real(span).real(count);
  }

  static TrafficClock read(ByteReader in) {
    TrafficClock clock = new TrafficClock(in.varLong());
    clock.votes = in.varInt();
    clock.span = in.real();
    clock.count = in.real();
    return clock;
  }
}

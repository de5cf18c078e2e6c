package io.admatch.core.internal.market;

import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.bytes.ByteWriter;
import java.time.Duration;

/**
 * The time that a segment's traffic has reached within one period, which its windows follow.
 *
 * <p>A timestamp far ahead of this time is either a stray or the end of a pause. In dense traffic,
 * where long pauses are rare, the time follows only when several impressions agree. In thin traffic
 * it follows at once, and goes back if the next impressions show that the timestamp was a stray.
 */
final class TrafficTime {
  /** A timestamp this close to the traffic's time is always believed. */
  private static final long TOLERANCE = Duration.ofMinutes(1).toMillis();

  /**
   * How readily a longer step is believed. It takes √(step / (gaps × mean gap)) impressions: with
   * 256 gaps and one impression a second, a step of an hour takes four.
   *
   * @param gaps so many mean gaps between impressions are believed at once
   * @param headStart is added to the traffic's span, so that a first burst does not look dense
   */
  private record Trust(double gaps, Duration headStart) {}

  private static final Trust AT_FIRST = new Trust(256, Duration.ofHours(6));
  private static final Trust AFTER_A_STRAY = new Trust(16, Duration.ofMinutes(15));

  private static final int MOST_VOTES_TO_ADVANCE = 1000;

  /** A stray timestamp that was believed is undone by this many impressions. */
  private static final int VOTES_TO_GO_BACK = 3;

  private long impressions;
  private long first;
  private long reached;

  /** The recent impressions that were far ahead, less those that were far behind. */
  private int votes;

  private boolean hasGoneBack;

  /**
   * Takes in an impression's timestamp, and returns the traffic's time.
   *
   * @param atLeast a time that is known to have been reached, as by the watermark
   */
  long observe(long timestamp, long atLeast) {
    reached = Math.max(impressions == 0 ? timestamp : reached, atLeast);
    long step = timestamp - reached;
    if (Math.abs(step) <= TOLERANCE) {
      reached = Math.max(reached, timestamp);
      votes -= Integer.signum(votes);
    } else if (step > 0
        ? Math.max(1, ++votes) >= votesToAdvance(step)
        : --votes <= -VOTES_TO_GO_BACK) {
      reached = Math.max(timestamp, atLeast);
      hasGoneBack |= step < 0;
      votes = 0;
    }
    first = impressions++ == 0 ? reached : Math.min(first, reached);
    return reached;
  }

  private double votesToAdvance(long step) {
    Trust trust = hasGoneBack ? AFTER_A_STRAY : AT_FIRST;
    double meanGap = (double) (trust.headStart().toMillis() + reached - first) / impressions;
    return Math.min(MOST_VOTES_TO_ADVANCE, Math.sqrt(step / (trust.gaps() * meanGap)));
  }

  void write(ByteWriter out) {
    out.varLong(impressions)
        .varLong(first)
        .varLong(reached)
        .varLong(votes + VOTES_TO_GO_BACK)
        .flag(hasGoneBack);
  }

  void read(ByteReader in) {
    impressions = in.varLong();
    first = in.varLong();
    reached = in.varLong();
    votes = in.varInt() - VOTES_TO_GO_BACK;
    hasGoneBack = in.flag();
  }
}

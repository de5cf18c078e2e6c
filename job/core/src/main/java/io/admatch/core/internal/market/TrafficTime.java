package io.admatch.core.internal.market;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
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
   * The limits on how far the traffic's time may jump ahead. A <em>gap</em> is the time between two
   * impressions. The number of impressions that must agree on a jump is √(jump / (plausible gaps ×
   * mean gap)). With 256 plausible gaps and one impression a second, four must agree on a jump of
   * an hour.
   *
   * @param plausibleGaps the longest jump that a single impression can make, in mean gaps
   * @param assumedQuiet time without impressions that is added when the mean gap is computed, so
   *     that one burst does not make a thin segment look dense
   */
  private record JumpLimits(double plausibleGaps, Duration assumedQuiet) {}

  /** Lenient, since most traffic has no strays and each impression belongs in its own window. */
  private static final JumpLimits UNTIL_A_STRAY = new JumpLimits(256, Duration.ofHours(6));

  /** Strict, since a fast clock that has sent one stray will send more. */
  private static final JumpLimits AFTER_A_STRAY = new JumpLimits(16, Duration.ofMinutes(15));

  private static final int MOST_VOTES_TO_ADVANCE = 1000;

  /** A stray timestamp that was believed is undone by this many impressions. */
  private static final int VOTES_TO_GO_BACK = 3;

  private long impressions;
  private long earliestReached;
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
    long jump = timestamp - reached;
    if (Math.abs(jump) <= TOLERANCE) {
      reached = Math.max(reached, timestamp);
      votes -= Integer.signum(votes);
    } else {
      votes += Long.signum(jump);
      if (hasEnoughVotesFor(jump)) {
        reached = Math.max(timestamp, atLeast);
        hasGoneBack |= jump < 0;
        votes = 0;
      }
    }
    earliestReached = impressions++ == 0 ? reached : Math.min(earliestReached, reached);
    return reached;
  }

  private boolean hasEnoughVotesFor(long jump) {
    if (jump < 0) {
      return -votes >= VOTES_TO_GO_BACK;
    }
    JumpLimits limits = hasGoneBack ? AFTER_A_STRAY : UNTIL_A_STRAY;
    double meanGap =
        (double) (limits.assumedQuiet().toMillis() + reached - earliestReached) / impressions;
    double needed = Math.sqrt(jump / (limits.plausibleGaps() * meanGap));
    // At least one vote counts, so that recent stragglers cannot block a plausible jump.
    return Math.max(1, votes) >= Math.min(MOST_VOTES_TO_ADVANCE, needed);
  }

  void write(ByteWriter out) {
    out.varLong(impressions).varLong(earliestReached).varLong(reached);
    out.varLong(votes + VOTES_TO_GO_BACK).flag(hasGoneBack);
  }

  void read(ByteReader in) {
    impressions = in.varLong();
    earliestReached = in.varLong();
    reached = in.varLong();
    votes = in.varInt() - VOTES_TO_GO_BACK;
    hasGoneBack = in.flag();
  }
}

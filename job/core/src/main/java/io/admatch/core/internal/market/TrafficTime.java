package io.admatch.core.internal.market;

import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.bytes.ByteWriter;
import java.time.Duration;

/**
 * The time that a segment's traffic has reached within one period, which its windows follow. One
 * stray timestamp does not move this time. The further a timestamp is ahead, the more impressions
 * must agree: at one impression a second, a jump of an hour takes about fifteen.
 */
final class TrafficTime {
  /** A timestamp this close to the traffic's time is always believed. */
  private static final long TOLERANCE = Duration.ofMinutes(1).toMillis();

  /** So is a step of up to this many mean gaps between impressions. */
  private static final double PLAUSIBLE_GAPS = 16;

  /** The mean gap starts out as that of a thin segment. */
  private static final double FIRST_GAP = (double) Duration.ofMinutes(15).toMillis();

  private static final int MOST_VOTES_TO_ADVANCE = 1000;

  /** A stray timestamp that was believed, as a period's first can be, is undone by so many. */
  private static final int VOTES_TO_GO_BACK = 3;

  private long impressions;
  private long first;
  private long reached;

  /** The recent impressions that were far ahead, less those that were far behind. */
  private int votes;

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
      votes = 0;
    }
    first = impressions++ == 0 ? reached : Math.min(first, reached);
    return reached;
  }

  private double votesToAdvance(long step) {
    double meanGap = (FIRST_GAP + (double) (reached - first)) / impressions;
    return Math.min(MOST_VOTES_TO_ADVANCE, Math.sqrt(step / (PLAUSIBLE_GAPS * meanGap)));
  }

  void write(ByteWriter out) {
    out.varLong(impressions).varLong(first).varLong(reached).varLong(votes + VOTES_TO_GO_BACK);
  }

  void read(ByteReader in) {
    impressions = in.varLong();
    first = in.varLong();
    reached = in.varLong();
    votes = in.varInt() - VOTES_TO_GO_BACK;
  }
}

package io.admatch.cli.internal.analysis;

import java.time.Duration;

/** Checks whether one segment's impressions come in time order, as pacing needs them to. */
final class TimeOrder {
  private static final long TOLERATED_DELAY_MILLIS = Duration.ofHours(1).toMillis();
  private static final double TOLERATED_SHARE = 0.01;

  private long impressions;
  private long behind;

  /**
   * The latest time that three impressions in a row have reached, so that one stray timestamp does
   * not move it.
   */
  private long reached = Long.MIN_VALUE;

  private long last = Long.MIN_VALUE;
  private long beforeLast = Long.MIN_VALUE;

  void add(long time) {
    impressions++;
    behind += time + TOLERATED_DELAY_MILLIS < reached ? 1 : 0;
    reached = Math.max(reached, Math.min(time, Math.min(last, beforeLast)));
    beforeLast = last;
    last = time;
  }

  boolean isUnsorted() {
    return behind > TOLERATED_SHARE * impressions;
  }
}

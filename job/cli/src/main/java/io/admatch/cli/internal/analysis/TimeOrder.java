package io.admatch.cli.internal.analysis;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;

/**
 * Checks whether one segment's impressions have times of day and come in time order, for pacing.
 */
final class TimeOrder {
  private static final long TOLERATED_DELAY_MILLIS = Duration.ofHours(1).toMillis();
  private static final double TOLERATED_SHARE = 0.01;

  private static final int FEWEST_FOR_DATES = 20;

  private long impressions;
  private long behind;

  /**
   * The latest time that three impressions in a row have reached, so that one stray timestamp does
   * not move it.
   */
  private long reached = Long.MIN_VALUE;

  private long last = Long.MIN_VALUE;
  private long beforeLast = Long.MIN_VALUE;

  /** Up to three times of day. A log that has only dates has no third, even with summer time. */
  private final Set<Long> timesOfDay = new HashSet<>();

  /** How many impressions have had another timestamp than the one before. */
  private long changes;

  void add(long time) {
    changes += time == last ? 0 : 1;
    if (timesOfDay.size() <= 2) {
      timesOfDay.add(Math.floorMod(time, Duration.ofDays(1).toMillis()));
    }
    impressions++;
    behind += time + TOLERATED_DELAY_MILLIS < reached ? 1 : 0;
    reached = Math.max(reached, Math.min(time, Math.min(last, beforeLast)));
    beforeLast = last;
    last = time;
  }

  /** Whether the impressions of a day all have the same timestamp, on more than one day. */
  boolean hasOnlyDates() {
    return timesOfDay.size() <= 2 && changes > 1 && impressions >= FEWEST_FOR_DATES;
  }

  boolean isUnsorted() {
    return behind > TOLERATED_SHARE * impressions;
  }
}

package io.admatch.core.internal.reservation.forecast;

import io.admatch.core.internal.util.TrafficClock;
import org.jspecify.annotations.Nullable;

/**
 * The matches that one order can expect, and how wrong that figure may be.
 *
 * @param doubtful the part of the expected matches that must not be counted on within the next day,
 *     because their hour has never been seen or today has been quiet; null if there is none
 * @param perBusyHour the matches of the hour in which the order's typical match comes
 * @param daysWatched for how long the order's matches have been counted
 */
public record MatchForecast(
    WeekCurve expected, @Nullable WeekCurve doubtful, double perBusyHour, double daysWatched) {
  // The share by which the matches may fall short of the forecast: LEAST_DOWNSIDE + FIRST_DOWNSIDE
  // / (1
  // + days watched). That is 38% at first, 23% after a day and 12% after a week.
  private static final double LEAST_DOWNSIDE = 0.08;
  private static final double FIRST_DOWNSIDE = 0.3;

  /** The hours of the day that have not been seen may bring this many times more than expected. */
  private static final double UPSIDE_OF_UNSEEN_HOURS = 3;

  /** The share of the expected matches that may well fail to come. */
  public double downside() {
    return LEAST_DOWNSIDE + FIRST_DOWNSIDE / (1 + daysWatched);
  }

  /** The matches from now until a later time that the order can count on. */
  public double reliable(long now, long until) {
    double matches = expected.between(now, until);
    if (doubtful != null) {
      matches -= doubtful.between(now, Math.min(until, TrafficClock.clamp(now) + WeekCurve.DAY));
    }
    return Math.max(0, matches) * (1 - downside());
  }

  /** The factor by which the true matches may well exceed the expected ones; 1 after a day. */
  public double upside() {
    return 1 + UPSIDE_OF_UNSEEN_HOURS * Math.max(0, 1 - daysWatched);
  }
}

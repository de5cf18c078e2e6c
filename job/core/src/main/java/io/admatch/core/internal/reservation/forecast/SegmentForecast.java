package io.admatch.core.internal.reservation.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a segment's history says of its coming traffic, as of one moment. An order's forecast is
 * this traffic times the share of it that the order matches, by hour and by weekday.
 */
final class SegmentForecast {
  /** Until anything has been learned, an hour is taken to bring this many impressions. */
  private static final double IMPRESSIONS_OF_AN_UNKNOWN_HOUR = 1e9;

  private static final int HOURS_OF_THE_NIGHT = 6;

  /** Until it has been seen, an hour of the night is taken to bring this share of another's. */
  private static final double QUIET_OF_THE_NIGHT = 0.35;

  private static final double[] USUAL_DAY =
      IntStream.range(0, WeekCurve.HOURS)
          .mapToDouble(hour -> hour < HOURS_OF_THE_NIGHT ? QUIET_OF_THE_NIGHT : 1)
          .toArray();

  private static final double[] FLAT_DAY =
      DoubleStream.generate(() -> 1).limit(WeekCurve.HOURS).toArray();

  /** An order counts on this share of its worst hour so far, for each hour that it has not seen. */
  private static final double TRUST_IN_UNSEEN_HOURS = 0.5;

  /** In a first week, today counts as a day once this share of its traffic should have come. */
  private static final double LEAST_SHARE_OF_A_DAY = 0.5;

  private final CountHistory impressions;
  private final List<Long> days;
  private final long now;
  private final long zoneOffset;
  private final double[] byHour;
  private final double[] byWeekday;

  /**
   * Makes the forecast. The history must not change while the forecast is in use.
   *
   * @param days the epoch days of which the history has whole counts, the newest first
   * @param unseenWeekend a weekend day's traffic as a share of a workday's, until one has been seen
   */
  SegmentForecast(
      CountHistory impressions, List<Long> days, long now, long zoneOffset, double unseenWeekend) {
    this.impressions = impressions;
    this.days = days;
    this.now = now;
    this.zoneOffset = zoneOffset;
    this.byHour = impressions.ratesByHour(USUAL_DAY, IMPRESSIONS_OF_AN_UNKNOWN_HOUR);
    List<WeekdayLevels.Day> known = new ArrayList<>();
    for (long day : days) {
      known.add(new WeekdayLevels.Day(WeekCurve.weekdayOf(day), impressions.countOn(day), 1));
    }
    int today = WeekCurve.weekdayOf(Math.floorDiv(now + zoneOffset, WeekCurve.DAY));
    double shareOfToday = shareOfTheDaySoFar();
    if (known.stream().allMatch(day -> day.count() == 0)) {
      known = List.of(new WeekdayLevels.Day(today, Arrays.stream(byHour).sum(), 1));
    } else if (known.size() < WeekCurve.DAYS
        && shareOfToday >= LEAST_SHARE_OF_A_DAY
        && impressions.countToday() > 0) {
      known.add(0, new WeekdayLevels.Day(today, (double) impressions.countToday(), shareOfToday));
    }
    this.byWeekday = WeekdayLevels.of(known, unseenWeekend, /* silenceIsOutage= */ true);
  }

  /** The share of a usual day's traffic that comes in the hours that have ended today. */
  private double shareOfTheDaySoFar() {
    return Arrays.stream(byHour, 0, WeekCurve.hourOf(now + zoneOffset)).sum()
        / Arrays.stream(byHour).sum();
  }

  WeekCurve allImpressions() {
    return new WeekCurve(byHour, byWeekday, zoneOffset);
  }

  MatchForecast forOrder(CountHistory matches) {
    double[] shareByHour = matches.ratesByHour(FLAT_DAY, 1);
    double[] matchesByHour = new double[WeekCurve.HOURS];
    double impressionsADay = 0;
    double matchesADay = 0;
    double squares = 0;
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      matchesByHour[hour] = shareByHour[hour] * byHour[hour];
      impressionsADay += byHour[hour];
      matchesADay += matchesByHour[hour];
      squares += matchesByHour[hour] * matchesByHour[hour];
    }
    double[] matchesByWeekday = shareByWeekday(matches, matchesADay / impressionsADay);
    Arrays.setAll(matchesByWeekday, weekday -> matchesByWeekday[weekday] * byWeekday[weekday]);
    WeekCurve expected = new WeekCurve(matchesByHour, matchesByWeekday, zoneOffset);
    double[] doubtful = doubtfulShares(matches, shareByHour, expected);
    return new MatchForecast(
        expected,
        partOf(matchesByHour, matchesByWeekday, doubtful),
        squares / matchesADay / matchesADay * expected.perDay(),
        matches.daysWatched());
  }

  private double[] shareByWeekday(CountHistory matches, double withoutAWholeDay) {
    List<WeekdayLevels.Day> known = new ArrayList<>(days.size());
    for (long day : days) {
      if (matches.countOn(day) >= 0 && impressions.countOn(day) > 0) {
        known.add(
            new WeekdayLevels.Day(
                WeekCurve.weekdayOf(day), matches.countOn(day), impressions.countOn(day)));
      }
    }
    if (known.isEmpty()) {
      double[] shares = new double[WeekCurve.DAYS];
      Arrays.fill(shares, withoutAWholeDay);
      return shares;
    }
    return WeekdayLevels.of(known, /* unseenWeekend= */ 1, /* silenceIsOutage= */ false);
  }

  /** For each hour, the share of its expected matches that the order should not count on. */
  private double[] doubtfulShares(CountHistory matches, double[] shareByHour, WeekCurve expected) {
    double[] doubtful = new double[WeekCurve.HOURS];
    if (impressions.exposure() == 0) {
      return doubtful;
    }
    double leastShare = 1;
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      leastShare = Math.min(leastShare, shareByHour[hour]);
    }
    double latestTraffic = byHour[WeekCurve.hourOf(now - 1 + zoneOffset)];
    double missingToday = missingToday(matches, expected);
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      double trusted = matches.isUnseen(hour) ? leastShare / shareByHour[hour] : 1;
      if (impressions.isUnseen(hour)) {
        trusted *= TRUST_IN_UNSEEN_HOURS * Math.min(1, latestTraffic / byHour[hour]);
      }
      doubtful[hour] = Math.max(missingToday, 1 - trusted);
    }
    return doubtful;
  }

  /**
   * The share of today's expected matches that have failed to come, beyond what chance explains.
   */
  private double missingToday(CountHistory matches, WeekCurve expected) {
    double due = expected.between(now - Math.floorMod(now + zoneOffset, WeekCurve.DAY), now);
    double missing = due - matches.countToday() - 2 * Math.sqrt(due) - 1;
    return matches.countToday() >= 0 && missing > 0 ? missing / due : 0;
  }

  /** The curve of a share of each hour's matches, or null if all the shares are 0. */
  private @Nullable WeekCurve partOf(double[] hours, double[] weekdays, double[] shareOfHour) {
    double[] partByHour = new double[WeekCurve.HOURS];
    double part = 0;
    double whole = 0;
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      partByHour[hour] = shareOfHour[hour] * hours[hour];
      part += partByHour[hour];
      whole += hours[hour];
    }
    if (part == 0) {
      return null;
    }
    double[] partByWeekday = new double[WeekCurve.DAYS];
    for (int weekday = 0; weekday < WeekCurve.DAYS; weekday++) {
      partByWeekday[weekday] = weekdays[weekday] * part / whole;
    }
    return new WeekCurve(partByHour, partByWeekday, zoneOffset);
  }
}

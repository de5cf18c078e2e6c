package io.admatch.core.internal.reservation.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * Estimates a level for each weekday from the last few weeks, such that one unusual day hardly
 * moves the estimate. A level is a count divided by its exposure: a segment's impressions in a day,
 * or the share of those that an order matches.
 *
 * <p>The workdays have one <em>typical</em> level, and the weekend has another. A weekday departs
 * far from its typical level only when two weeks agree on that.
 */
final class WeekdayLevels {
  /** One whole day's count. The exposure is 1, or the impressions among which it was counted. */
  record Day(int weekday, double count, double exposure) {
    double level() {
      return count / exposure;
    }

    boolean isWorkday() {
      return weekday < WeekCurve.WORKDAYS;
    }
  }

  /** A day that differs from the median by more than this share, and chance, is unusual. */
  private static final double USUAL_SPREAD = 0.25;

  // How far a single week can move a weekday from its typical level. Expecting too little costs
  // less than expecting too much, since an order then only runs ahead.
  private static final double MOST_RISE = 1.1;
  private static final double MOST_FALL = 0.7;

  /** The expected count at which half of a weekday's small difference from the typical is kept. */
  private static final double COUNT_TO_TRUST = 100;

  /** With nothing counted, it is still not certain that nothing will come. */
  private static final double LEAST_COUNT = 0.5;

  private static final int DAYS_OF_A_TREND = 3;
  private static final double LEAST_TREND = 0.15;

  private WeekdayLevels() {}

  /**
   * Returns the seven levels, from Monday on.
   *
   * @param days at least one, the newest first
   * @param unseenWeekend the level of a weekend that has not been seen, as a share of a workday's
   * @param silenceIsOutage whether a workday with a count of 0 says nothing of the other workdays
   */
  static double[] of(List<Day> days, double unseenWeekend, boolean silenceIsOutage) {
    List<Day> workdays =
        filter(days, day -> day.isWorkday() && !(silenceIsOutage && day.count == 0));
    List<Day> weekend = filter(days, day -> !day.isWorkday());
    double onWorkdays = typical(!workdays.isEmpty() ? workdays : days);
    double atWeekends =
        weekend.isEmpty()
            ? unseenWeekend * onWorkdays
            : towards(
                onWorkdays, typical(withoutABadDay(weekend, onWorkdays)), exposureOf(weekend));
    if (weekend.size() == 1) {
      atWeekends = Math.min(atWeekends, MOST_RISE * onWorkdays);
    }
    double[] levels = new double[WeekCurve.DAYS];
    for (int weekday = 0; weekday < levels.length; weekday++) {
      int wanted = weekday;
      levels[weekday] =
          levelOf(
              filter(days, day -> day.weekday == wanted),
              weekday < WeekCurve.WORKDAYS ? onWorkdays : atWeekends);
    }
    double trend = trend(silenceIsOutage ? filter(days, day -> day.count > 0) : days, levels);
    Arrays.setAll(levels, weekday -> trend * levels[weekday]);
    return levels;
  }

  /**
   * Of a single weekend's two days, the quieter one would count as typical. It is left out if it
   * has under half of the other's level, and the other is no busier than a workday.
   */
  private static List<Day> withoutABadDay(List<Day> weekend, double onWorkdays) {
    Day busiest = Collections.max(weekend, Comparator.comparingDouble(Day::level));
    return weekend.size() == 2 && busiest.level() <= MOST_RISE * onWorkdays
        ? filter(
            weekend, day -> day.count + chance(day.count) >= busiest.level() / 2 * day.exposure)
        : weekend;
  }

  /** The mean level of the days that are not unusual. */
  private static double typical(List<Day> days) {
    double[] levels = new double[days.size()];
    Arrays.setAll(levels, i -> days.get(i).level());
    double median = lowerMedian(levels);
    double count = 0;
    double exposure = 0;
    for (Day day : days) {
      double expected = median * day.exposure;
      if (Math.abs(day.count - expected) <= USUAL_SPREAD * expected + chance(expected)) {
        count += day.count;
        exposure += day.exposure;
      }
    }
    return Math.max(count, LEAST_COUNT) / exposure;
  }

  private static double levelOf(List<Day> sameWeekday, double typical) {
    if (sameWeekday.isEmpty()) {
      return typical;
    }
    double first = sameWeekday.get(0).level();
    double level =
        sameWeekday.size() == 1
            ? Math.max(MOST_FALL * typical, Math.min(MOST_RISE * typical, first))
            : lowerMedian(
                first,
                sameWeekday.get(1).level(),
                sameWeekday.size() > 2 ? sameWeekday.get(2).level() : typical);
    return towards(typical, level, exposureOf(sameWeekday));
  }

  /** Moves from an assumed level to a measured one, as far as the count behind it justifies. */
  private static double towards(double assumed, double measured, double exposure) {
    double expected = assumed * exposure;
    double gap = (measured - assumed) * exposure;
    double trust =
        Math.max(expected / (expected + COUNT_TO_TRUST), gap * gap / (gap * gap + 2 * expected));
    return assumed + trust * (measured - assumed);
  }

  /**
   * The factor by which the latest days have left the levels, or 1. Two of three days make a fall,
   * but a rise needs all three.
   */
  private static double trend(List<Day> days, double[] levels) {
    if (days.size() <= DAYS_OF_A_TREND) {
      return 1;
    }
    double[] ratios = new double[DAYS_OF_A_TREND];
    for (int i = 0; i < ratios.length; i++) {
      Day day = days.get(i);
      double expected = levels[day.weekday] * day.exposure;
      boolean differs =
          expected > 0
              && Math.abs(day.count - expected) > LEAST_TREND * expected + chance(expected);
      ratios[i] = differs ? Math.max(day.count, LEAST_COUNT) / expected : 1;
    }
    Arrays.sort(ratios);
    return ratios[0] > 1 ? ratios[0] : Math.min(1, ratios[1]);
  }

  /** Three standard deviations of a count. */
  private static double chance(double expected) {
    return 3 * Math.sqrt(expected + 1);
  }

  private static double lowerMedian(double... values) {
    Arrays.sort(values);
    return values[(values.length - 1) / 2];
  }

  private static double exposureOf(List<Day> days) {
    double exposure = 0;
    for (Day day : days) {
      exposure += day.exposure;
    }
    return exposure;
  }

  private static List<Day> filter(List<Day> days, Predicate<Day> wanted) {
    List<Day> kept = new ArrayList<>(days);
    kept.removeIf(wanted.negate());
    return kept;
  }
}

package io.admatch.core.internal.reservation.forecast;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Carries a recording's traffic over to other days, by weekday and hour. */
public final class Projection {
  /**
   * A first or last day with less than this share of the median day's impressions has only strays.
   */
  private static final double LEAST_SHARE_OF_A_DAY = 0.02;

  /**
   * A first or last day is not whole if it lacks the hours of more than this share of the traffic.
   */
  private static final double MOST_MISSING = 0.03;

  /** A partly recorded day stands for a whole one if its hours usually bring this share of it. */
  private static final double LEAST_COVERED = 0.3;

  private static final double IRREGULAR_SHARE = 0.2;

  private final RecordedTraffic recorded;
  private final double scale;

  /** The recorded days, oldest first, without those of stray timestamps. */
  private final List<RecordedDay> days;

  /** The newest of the days whose totals are known, newest first. */
  private final List<RecordedDay> usedDays = new ArrayList<>();

  /** For a first or last day that was recorded in part, the share of each hour that was. */
  private final Map<RecordedDay, double[]> hoursOfPartialDays = new HashMap<>();

  /** For how many hours each local hour of the day was recorded. */
  private final double[] hoursRecorded = new double[WeekCurve.HOURS];

  /**
   * Looks at which days a recording covers.
   *
   * @param recorded must have an impression, and samples
   * @param scale how many impressions each recorded one stands for
   */
  public Projection(RecordedTraffic recorded, double scale) {
    this.recorded = recorded;
    this.scale = scale;
    this.days = withoutStrays(List.copyOf(recorded.days.values()));
    BitSet usedSlots = new BitSet();
    for (int i = days.size() - 1; i >= 0; i--) {
      RecordedDay day = days.get(i);
      boolean lacksStart = i == 0 && shareOfHours(0, hourOf(day.earliest, day)) > MOST_MISSING;
      boolean lacksEnd =
          i == days.size() - 1
              && shareOfHours(hourOf(day.latest, day) + 1, WeekCurve.HOURS) > MOST_MISSING;
      double[] hours =
          hoursBetween(
              lacksStart ? day.earliest - day.start : 0,
              lacksEnd ? day.latest - day.start : WeekCurve.DAY);
      Arrays.setAll(hoursRecorded, hour -> hoursRecorded[hour] + hours[hour]);
      if (lacksStart || lacksEnd) {
        hoursOfPartialDays.put(day, hours);
      }
      keep(day, usedSlots);
      if (i > 0) {
        silentWeekendBetween(days.get(i - 1), day).forEach(silent -> keep(silent, usedSlots));
      }
    }
    usedDays.removeIf(day -> impressionsOn(day) < 0);
  }

  private static List<RecordedDay> withoutStrays(List<RecordedDay> all) {
    // The median impression's day, so that many days of strays cannot make themselves the norm.
    long half = all.stream().mapToLong(day -> day.impressions).sum() / 2;
    long median = 0;
    for (long count : all.stream().mapToLong(day -> day.impressions).sorted().toArray()) {
      median = half >= 0 ? count : median;
      half -= count;
    }
    int first = 0;
    int last = all.size() - 1;
    while (all.get(first).impressions < LEAST_SHARE_OF_A_DAY * median) {
      first++;
    }
    while (all.get(last).impressions < LEAST_SHARE_OF_A_DAY * median) {
      last--;
    }
    return all.subList(first, last + 1);
  }

  private static int hourOf(long time, RecordedDay day) {
    return (int) Math.min(WeekCurve.HOURS - 1, (time - day.start) / WeekCurve.HOUR);
  }

  private double shareOfHours(int from, int until) {
    return (double) Arrays.stream(recorded.impressionsByHour, from, until).sum()
        / Arrays.stream(recorded.impressionsByHour).sum();
  }

  private static double[] hoursBetween(long fromTimeOfDay, long untilTimeOfDay) {
    double[] hours = new double[WeekCurve.HOURS];
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      long start = Math.max(fromTimeOfDay, hour * WeekCurve.HOUR);
      long end = Math.min(untilTimeOfDay, (hour + 1) * WeekCurve.HOUR);
      hours[hour] = (double) Math.max(0, end - start) / WeekCurve.HOUR;
    }
    return hours;
  }

  /**
   * Scales a partly recorded day's count up to a whole day, or returns -1 if too little is known.
   */
  private double ofWholeDay(RecordedDay day, long count, IntToLongFunction countByHour) {
    double[] hours = hoursOfPartialDays.get(day);
    if (hours == null) {
      return (double) count;
    }
    double whole = 0;
    double covered = 0;
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      double usual =
          hoursRecorded[hour] > 0 ? countByHour.applyAsLong(hour) / hoursRecorded[hour] : 0;
      whole += usual;
      covered += usual * hours[hour];
    }
    return covered > LEAST_COVERED * whole ? count * whole / covered : -1;
  }

  private double impressionsOn(RecordedDay day) {
    return ofWholeDay(day, day.impressions, hour -> recorded.impressionsByHour[hour]);
  }

  private double matchesOn(RecordedDay day, int number) {
    return ofWholeDay(day, day.matches[number], hour -> recorded.matchesByHour[hour][number]);
  }

  private void keep(RecordedDay day, BitSet usedSlots) {
    if (!usedSlots.get(CountHistory.slotOf(day.epochDay))) {
      usedSlots.set(CountHistory.slotOf(day.epochDay));
      usedDays.add(day);
    }
  }

  /**
   * A day without traffic is taken to be missing from the recording, unless only a weekend lies
   * between two recorded days. Returns the days of such a weekend, newest first.
   */
  private List<RecordedDay> silentWeekendBetween(RecordedDay earlier, RecordedDay later) {
    List<RecordedDay> silent = new ArrayList<>();
    for (long day = later.epochDay - 1; day > earlier.epochDay; day--) {
      if (WeekCurve.weekdayOf(day) < WeekCurve.WORKDAYS) {
        return List.of();
      }
      silent.add(
          new RecordedDay(LocalDate.ofEpochDay(day), recorded.zone, recorded.orders().size()));
    }
    return silent;
  }

  public LocalDate firstDay() {
    return LocalDate.ofEpochDay(days.get(0).epochDay);
  }

  public LocalDate lastDay() {
    return LocalDate.ofEpochDay(days.get(days.size() - 1).epochDay);
  }

  /** How many of the seven weekdays the recording gives a total for. */
  public int weekdays() {
    return (int) usedDays.stream().mapToInt(RecordedDay::weekday).distinct().count();
  }

  /** The matches that each order can expect, by order number, with the local hours of some time. */
  public List<WeekCurve> matches(long time) {
    CountHistory impressions = new CountHistory();
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      // An hour that a short recording lacks counts as one without traffic.
      impressions.add(
          hour,
          (double) recorded.impressionsByHour[hour],
          hoursRecorded[hour] > 0 ? hoursRecorded[hour] : 1);
    }
    usedDays.forEach(day -> impressions.setDay(day.epochDay, impressionsOn(day)));
    long offset =
        1000L * recorded.zone.getRules().getOffset(Instant.ofEpochMilli(time)).getTotalSeconds();
    SegmentForecast segment =
        new SegmentForecast(
            impressions,
            usedDays.stream().map(day -> day.epochDay).toList(),
            time,
            offset,
            /* unseenWeekend= */ 1);
    return IntStream.range(0, recorded.orders().size())
        .mapToObj(
            number ->
                segment
                    .forOrder(historyOf(number))
                    .expected()
                    .times(recorded.matches(number) > 0 ? scale : 0))
        .toList();
  }

  /** Whether an order's forecast is far from the mean of its matches on the recorded days. */
  public boolean isIrregular(int number, WeekCurve forecast) {
    double mean =
        scale
            * usedDays.stream()
                .mapToDouble(day -> matchesOn(day, number))
                .filter(count -> count >= 0)
                .average()
                .orElse(0);
    return weekdays() == WeekCurve.DAYS
        && Math.abs(forecast.perDay() - mean) > IRREGULAR_SHARE * mean;
  }

  private CountHistory historyOf(int number) {
    CountHistory matches = new CountHistory();
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      matches.add(
          hour,
          (double) recorded.matchesByHour[hour][number],
          (double) recorded.impressionsByHour[hour]);
    }
    usedDays.forEach(day -> matches.setDay(day.epochDay, matchesOn(day, number)));
    return matches;
  }

  /** How many orders the mean impression matches. */
  public double ordersPerImpression() {
    return (double) IntStream.range(0, recorded.orders().size()).mapToLong(recorded::matches).sum()
        / Arrays.stream(recorded.impressionsByHour).sum();
  }

  /** A sample of all the recorded days, of at most so many rows. */
  public List<SampledImpression> sample(int mostRows) {
    return recorded.samples.get(WeekCurve.DAYS).take(mostRows);
  }

  /** A sample of one weekday, or of all days if the recording has no whole day of that weekday. */
  public List<SampledImpression> sample(DayOfWeek weekday, int mostRows) {
    int index = weekday.getValue() - 1;
    return usedDays.stream()
            .anyMatch(
                day ->
                    day.weekday() == index
                        && day.impressions > 0
                        && !hoursOfPartialDays.containsKey(day))
        ? recorded.samples.get(index).take(mostRows)
        : sample(mostRows);
  }
}

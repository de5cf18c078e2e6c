package io.admatch.core.internal.reservation.forecast;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Arrays;

/**
 * How often something has happened, by hour of the day and on each recent day. It counts either a
 * segment's impressions, whose <em>exposure</em> is the hours in which they came, or an order's
 * matches, whose exposure is the segment's impressions.
 */
final class CountHistory {
  /** Three whole weeks, so that each weekday has a median. */
  static final int DAYS_KEPT = 21;

  private static final float UNKNOWN = -1;
  private static final float KEPT_EACH_DAY = 0.9f;

  /** The hours are taken to differ by at least this variance, as a share of the squared mean. */
  private static final double LEAST_SPREAD = 0.02;

  /** With nothing counted, it is still not certain that nothing will come. */
  private static final double LEAST_COUNT = 0.5;

  private final float[] countByHour = new float[WeekCurve.HOURS];
  private final float[] exposureByHour = new float[WeekCurve.HOURS];

  /** The counts of the days that were watched from start to end, at {@link #slotOf} each day. */
  private final float[] countByDay = new float[DAYS_KEPT];

  private double today;
  private boolean isTodayWhole;
  private long millisWatched;

  CountHistory() {
    Arrays.fill(countByDay, UNKNOWN);
  }

  static int slotOf(long epochDay) {
    return Math.floorMod(epochDay, DAYS_KEPT);
  }

  void add(int hour, double count, double exposure) {
    isTodayWhole |= hour == 0 && millisWatched == 0;
    countByHour[hour] += (float) count;
    exposureByHour[hour] += (float) exposure;
    today += count;
  }

  void watchedFor(long millis) {
    millisWatched += millis;
  }

  /** Files today's count, and makes the hours of the days so far count less. */
  void endDay(long epochDay) {
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      countByHour[hour] *= KEPT_EACH_DAY;
      exposureByHour[hour] *= KEPT_EACH_DAY;
    }
    setDay(epochDay, isTodayWhole ? today : UNKNOWN);
    today = 0;
    isTodayWhole = true;
  }

  void setDay(long epochDay, double count) {
    countByDay[slotOf(epochDay)] = (float) count;
  }

  /** Notes that the counting has missed a part of today. */
  void interrupt() {
    isTodayWhole = false;
  }

  /** A day's count, or a negative number unless the whole day was watched. */
  double countOn(long epochDay) {
    return countByDay[slotOf(epochDay)];
  }

  /** Today's count so far, or a negative number unless it has been watched since midnight. */
  double countToday() {
    return isTodayWhole ? today : UNKNOWN;
  }

  double daysWatched() {
    return (double) millisWatched / WeekCurve.DAY;
  }

  boolean isUnseen(int hour) {
    return millisWatched < WeekCurve.DAY && exposureByHour[hour] == 0;
  }

  double count() {
    return sum(countByHour);
  }

  double exposure() {
    return sum(exposureByHour);
  }

  private static double sum(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += value;
    }
    return sum;
  }

  /**
   * The count for each unit of exposure, by hour. Each hour is drawn towards the assumed shape as
   * far as chance could explain its difference from that shape.
   *
   * @param withoutExposure the rate to assume if nothing has been watched yet
   */
  double[] ratesByHour(double[] assumedShape, double withoutExposure) {
    double count = Math.max(count(), LEAST_COUNT);
    double exposure = 0;
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      exposure += assumedShape[hour] * exposureByHour[hour];
    }
    double scale = exposure > 0 ? count / exposure : withoutExposure;
    // Pearson's statistic, less what chance alone would give it.
    double beyondChance = 1;
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      double expected = scale * assumedShape[hour] * exposureByHour[hour];
      if (expected > 0) {
        double gap = countByHour[hour] - expected;
        beyondChance += gap * gap / expected - 1;
      }
    }
    double priorWeight = 1 / Math.max(LEAST_SPREAD, beyondChance / count);
    double[] rates = new double[WeekCurve.HOURS];
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      double assumed = scale * assumedShape[hour];
      rates[hour] =
          assumed
              * (countByHour[hour] + priorWeight)
              / (assumed * exposureByHour[hour] + priorWeight);
    }
    return rates;
  }

  void write(ByteWriter out) {
    out.fixedFloats(countByHour).fixedFloats(exposureByHour).fixedFloats(countByDay);
    out.real(today).flag(isTodayWhole).varLong(millisWatched);
  }

  static CountHistory read(ByteReader in) {
    CountHistory history = new CountHistory();
    in.fixedFloats(history.countByHour);
    in.fixedFloats(history.exposureByHour);
    in.fixedFloats(history.countByDay);
    history.today = in.real();
    history.isTodayWhole = in.flag();
    history.millisWatched = in.varLong();
    return history;
  }
}

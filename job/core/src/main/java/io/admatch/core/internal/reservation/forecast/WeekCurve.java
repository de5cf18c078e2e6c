package io.admatch.core.internal.reservation.forecast;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.TrafficClock;

/** A number of impressions that is spread over the hours of a week, which repeats for ever. */
public final class WeekCurve {
  public static final long HOUR = 3_600_000;
  public static final long DAY = 24 * HOUR;

  static final int HOURS = 24;
  public static final int DAYS = 7;

  /** The number of days from Monday to Friday. */
  static final int WORKDAYS = 5;

  /** The share of a day's impressions that come before each local hour. */
  private final float[] beforeHour = new float[HOURS + 1];

  /** The week's impressions that come before each weekday, from Monday on. */
  private final float[] beforeWeekday = new float[DAYS + 1];

  private final long zoneOffset;

  private WeekCurve(long zoneOffset) {
    this.zoneOffset = zoneOffset;
  }

  /**
   * Creates a curve on which all days have the same shape.
   *
   * @param byHour the shape of a day, at any scale
   * @param byWeekday the impressions of each day, from Monday on
   * @param zoneOffset local time less UTC, in milliseconds. One offset serves for all times, so
   *     that every span of time keeps its true length.
   */
  WeekCurve(double[] byHour, double[] byWeekday, long zoneOffset) {
    this(zoneOffset);
    double wholeDay = 0;
    for (double impressions : byHour) {
      wholeDay += impressions;
    }
    double soFar = 0;
    for (int hour = 0; hour < HOURS; hour++) {
      soFar += byHour[hour];
      beforeHour[hour + 1] = wholeDay > 0 ? (float) (soFar / wholeDay) : (hour + 1f) / HOURS;
    }
    for (int weekday = 0; weekday < DAYS; weekday++) {
      beforeWeekday[weekday + 1] = beforeWeekday[weekday] + (float) byWeekday[weekday];
    }
  }

  /** The weekday of a day that counts from 1 January 1970, which was a Thursday. Monday is 0. */
  static int weekdayOf(long epochDay) {
    return Math.floorMod(epochDay + 3, DAYS);
  }

  static int hourOf(long localTime) {
    return (int) (Math.floorMod(localTime, DAY) / HOUR);
  }

  /** The impressions between two times in epoch milliseconds; 0 unless the second is later. */
  public double between(long from, long until) {
    if (until <= from) {
      return 0;
    }
    // These times count from a Monday's local midnight.
    long first = TrafficClock.clamp(from) + zoneOffset + 3 * DAY;
    long last = TrafficClock.clamp(until) + zoneOffset + 3 * DAY;
    long weeks = Math.floorDiv(last, DAYS * DAY) - Math.floorDiv(first, DAYS * DAY);
    return Math.max(
        0, (double) weeks * beforeWeekday[DAYS] + sinceMonday(last) - sinceMonday(first));
  }

  private double sinceMonday(long time) {
    int ofWeek = (int) Math.floorMod(time, DAYS * DAY);
    int weekday = ofWeek / (int) DAY;
    int hour = ofWeek / (int) HOUR % HOURS;
    double ofDay = interpolate(beforeHour, hour, (double) (ofWeek % (int) HOUR) / HOUR);
    return interpolate(beforeWeekday, weekday, ofDay);
  }

  private static double interpolate(float[] totals, int index, double fraction) {
    return totals[index] + fraction * ((double) totals[index + 1] - totals[index]);
  }

  /** The impressions of an average day. */
  public double perDay() {
    return (double) beforeWeekday[DAYS] / DAYS;
  }

  /** This curve with so many times as many impressions. */
  public WeekCurve times(double factor) {
    WeekCurve scaled = new WeekCurve(zoneOffset);
    System.arraycopy(beforeHour, 0, scaled.beforeHour, 0, beforeHour.length);
    for (int weekday = 0; weekday <= DAYS; weekday++) {
      scaled.beforeWeekday[weekday] = (float) (factor * beforeWeekday[weekday]);
    }
    return scaled;
  }

  public void write(ByteWriter out) {
    out.varLong(zoneOffset).fixedFloats(beforeHour).fixedFloats(beforeWeekday);
  }

  public static WeekCurve read(ByteReader in) {
    WeekCurve curve = new WeekCurve(in.varLong());
    in.fixedFloats(curve.beforeHour);
    in.fixedFloats(curve.beforeWeekday);
    return curve;
  }
}

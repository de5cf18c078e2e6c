package io.admatch.core.internal.reservation.forecast;

import io.admatch.core.internal.util.ByteReader;
import java.util.function.LongToDoubleFunction;

/**
 * What release 3 had learned of a segment's impressions or an order's matches: a count and its
 * exposure for each hour of the day, for each weekday from Monday on, and for today.
 */
final class Release3Rhythm {
  private static final int BINS = WeekCurve.HOURS + WeekCurve.DAYS + 1;

  private final float[] counts = new float[BINS];
  private final float[] exposures = new float[BINS];

  static Release3Rhythm read(ByteReader in) {
    Release3Rhythm rhythm = new Release3Rhythm();
    in.fixedFloats(rhythm.counts);
    in.fixedFloats(rhythm.exposures);
    in.flag();
    return rhythm;
  }

  /**
   * Makes a history in which each weekday's rate stands as one day of the past week.
   *
   * @param exposureOfDay gives the exposure of a whole epoch day, or a negative number
   */
  CountHistory toHistory(long today, LongToDoubleFunction exposureOfDay) {
    CountHistory history = new CountHistory();
    for (int hour = 0; hour < WeekCurve.HOURS; hour++) {
      history.add(hour, counts[hour], exposures[hour]);
    }
    history.interrupt();
    for (long day = today - WeekCurve.DAYS; day < today; day++) {
      int bin = WeekCurve.HOURS + WeekCurve.weekdayOf(day);
      if (exposures[bin] > 0 && exposureOfDay.applyAsDouble(day) >= 0) {
        history.setDay(day, exposureOfDay.applyAsDouble(day) * counts[bin] / exposures[bin]);
      }
    }
    return history;
  }
}

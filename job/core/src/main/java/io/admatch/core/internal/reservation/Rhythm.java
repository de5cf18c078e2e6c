package io.admatch.core.internal.reservation;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Arrays;

/**
 * How often something happens, by hour of the day and day of the week: a segment's impressions in
 * an hour, or an order's matches among those. Older days count less.
 */
final class Rhythm {
  /**
   * What is assumed until it has been seen.
   *
   * @param rate before anything at all is known
   * @param unseenHour as a share of the first hour; the more have been seen, the nearer it is to
   *     their mean
   * @param unseenWeekend as a share of the days that have
   * @param weekdayNoise by what share one of Monday to Friday may differ from the others by chance
   */
  record Prior(double rate, double unseenHour, double unseenWeekend, double weekdayNoise) {}

  static final int HOURS = 24;

  static final int DAYS = 7;
  static final int WEEKDAYS = 5;

  /** The hours come first, then the days from Monday. */
  static final int BINS = HOURS + DAYS;

  /** The day in progress. It joins its weekday once it is whole, since a part would mislead. */
  private static final int TODAY = BINS;

  private static final int SATURDAY = HOURS + WEEKDAYS;
  private static final int SUNDAY = SATURDAY + 1;
  private static final float KEPT_EACH_DAY = 0.9f;
  private static final double LIKENESS = 0.7;

  /** Bins differ by at least this variance, as a share of the mean squared. */
  private static final double LEAST_SPREAD = 0.02;

  /** With nothing counted, it is not yet certain that nothing will come. */
  private static final double PRIOR_COUNT = 0.5;

  private final float[] counts = new float[BINS + 1];
  private final float[] exposures = new float[BINS + 1];
  private boolean seenSinceMidnight;

  void add(int hour, double count, double exposure) {
    counts[hour] += (float) count;
    exposures[hour] += (float) exposure;
    counts[TODAY] += (float) count;
    exposures[TODAY] += (float) exposure;
  }

  /** Whether nothing has ever happened. */
  boolean isEmpty() {
    for (float count : counts) {
      if (count > 0) {
        return false;
      }
    }
    return true;
  }

  int unseenHours() {
    int unseen = 0;
    for (int hour = 0; hour < HOURS; hour++) {
      unseen += exposures[hour] == 0 ? 1 : 0;
    }
    return unseen;
  }

  void endDay(int weekday) {
    for (int bin = 0; bin < BINS; bin++) {
      counts[bin] *= KEPT_EACH_DAY;
      exposures[bin] *= KEPT_EACH_DAY;
    }
    // On its first day, it has a first hour only if it began then.
    if (seenSinceMidnight || exposures[0] > 0) {
      counts[HOURS + weekday] += counts[TODAY];
      exposures[HOURS + weekday] += exposures[TODAY];
    }
    counts[TODAY] = 0;
    exposures[TODAY] = 0;
    seenSinceMidnight = true;
  }

  /** Fills in a factor for each hour and for each day, whose product is the rate. */
  void factors(double[] into, Prior prior) {
    double byHours = shape(0, HOURS, into, 1 + (prior.unseenHour() - 1) * unseenHours() / HOURS);
    double byDays = shape(HOURS, BINS, into, 1);
    double usual = prior.weekdayNoise() > 0 ? likenWeekdays(into, prior.weekdayNoise()) : 1;
    if (exposures[SATURDAY] == 0) {
      into[SATURDAY] = exposures[SUNDAY] == 0 ? usual * prior.unseenWeekend() : into[SUNDAY];
    }
    if (exposures[SUNDAY] == 0) {
      into[SUNDAY] = into[SATURDAY];
    }
    double mean = byDays > 0 ? byDays : byHours > 0 ? byHours : prior.rate();
    for (int day = HOURS; day < BINS; day++) {
      into[day] *= mean;
    }
  }

  /**
   * An outage or a day of news would otherwise be expected again a week later. Returns the usual
   * factor.
   */
  private double likenWeekdays(double[] factors, double noise) {
    double usual = usualWeekday(factors);
    for (int day = HOURS; day < SATURDAY; day++) {
      double pull =
          Math.max(-noise * usual, Math.min(noise * usual, LIKENESS * (usual - factors[day])));
      factors[day] = exposures[day] == 0 ? usual : factors[day] + pull;
    }
    return usual;
  }

  /**
   * The median of those that were not silent. Of two, the lower: it is better to be early than to
   * fall short.
   */
  private double usualWeekday(double[] factors) {
    double[] seen = new double[WEEKDAYS];
    int count = 0;
    for (int day = HOURS; day < SATURDAY; day++) {
      if (counts[day] > 0) {
        seen[count++] = factors[day];
      }
    }
    Arrays.sort(seen, 0, count);
    return count == 0 ? 1 : seen[(count - 1) / 2];
  }

  /**
   * Fills in some bins' rates as shares of their mean, and returns that, or 0 if none was seen.
   * Each is drawn towards the mean as far as chance alone could explain their differences.
   */
  private double shape(int from, int to, double[] into, double unseen) {
    double count = 0;
    double exposure = 0;
    for (int bin = from; bin < to; bin++) {
      count += counts[bin];
      exposure += exposures[bin];
    }
    if (exposure == 0) {
      Arrays.fill(into, from, to, 1);
      return 0;
    }
    count = Math.max(count, PRIOR_COUNT);
    double mean = count / exposure;
    double beyondChance = 1;
    for (int bin = from; bin < to; bin++) {
      double expected = mean * exposures[bin];
      if (expected > 0) {
        beyondChance += (counts[bin] - expected) * (counts[bin] - expected) / expected - 1;
      }
    }
    double prior = 1 / Math.max(LEAST_SPREAD, beyondChance / count);
    for (int bin = from; bin < to; bin++) {
      into[bin] =
          exposures[bin] == 0 ? unseen : (counts[bin] + prior) / (mean * exposures[bin] + prior);
    }
    return mean;
  }

  void write(ByteWriter out) {
    out.fixedFloats(counts).fixedFloats(exposures).flag(seenSinceMidnight);
  }

  void read(ByteReader in) {
    in.fixedFloats(counts);
    in.fixedFloats(exposures);
    seenSinceMidnight = in.flag();
  }
}

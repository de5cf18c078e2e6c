package io.admatch.core.internal.reservation;

import java.util.Arrays;
import java.util.Collection;

/**
 * Moves each flight's delivery a little towards its days on which the segment is less sold. Bids
 * alone would learn of a crowded day only when it has come.
 */
final class Crowding {
  private static final int DAYS_AHEAD = 32;

  /** A day that is sold out gets e to minus this times the pace of an empty one. */
  private static final double AVERSION = 1.6;

  private static final double MOST_SOLD = 1.5;
  private static final double MOST_HASTE = 1.6;

  private final SegmentTraffic traffic;
  private final long midnight;

  private Crowding(SegmentTraffic traffic) {
    this.traffic = traffic;
    this.midnight = traffic.lastMidnight();
  }

  /** Sets every audience's haste for the day that has begun. Their order decides the rounding. */
  static void plan(Collection<Audience> audiences, SegmentTraffic traffic) {
    Crowding crowding = new Crowding(traffic);
    double[] ease = crowding.ease(audiences);
    audiences.forEach(audience -> audience.haste = crowding.haste(audience, ease));
  }

  private double[] ease(Collection<Audience> audiences) {
    double[] sold = new double[DAYS_AHEAD];
    for (Audience audience : audiences) {
      Week week = audience.week(traffic);
      double toCome = week.between(Math.max(midnight, audience.start()), audience.end());
      for (int day = 0; day < DAYS_AHEAD && toCome > 0; day++) {
        sold[day] += audience.demand(toCome) * matchesOn(day, audience, week);
      }
    }
    Week all = traffic.weekOfAll();
    double[] ease = new double[DAYS_AHEAD];
    Arrays.setAll(
        ease,
        day ->
            StrictMath.exp(
                -AVERSION
                    * Math.min(
                        MOST_SOLD, sold[day] / all.between(startOf(day), startOf(day + 1)))));
    return ease;
  }

  private double haste(Audience audience, double[] ease) {
    Week week = audience.week(traffic);
    double matches = 0;
    double eased = 0;
    for (int day = 0; day < DAYS_AHEAD; day++) {
      double onDay = matchesOn(day, audience, week);
      matches += onDay;
      eased += onDay * ease[day];
    }
    return eased > 0
        ? Math.max(1 / MOST_HASTE, Math.min(MOST_HASTE, ease[0] * matches / eased))
        : 1;
  }

  private double matchesOn(int day, Audience audience, Week week) {
    return week.between(
        Math.max(startOf(day), audience.start()), Math.min(startOf(day + 1), audience.end()));
  }

  private long startOf(int day) {
    return midnight + day * Week.DAY;
  }
}

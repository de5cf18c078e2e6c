package io.admatch.core.internal.reservation;

/** The matches that one order can expect, through a week that repeats. Used again and again. */
final class Week {
  static final long HOUR = 3_600_000;
  static final long DAY = Rhythm.HOURS * HOUR;

  private static final long LENGTH = Rhythm.DAYS * DAY;
  private static final Rhythm.Prior LIKE_THE_SEGMENT = new Rhythm.Prior(1, 1, 1, 0);

  private final double[] factors = new double[Rhythm.BINS];
  private double wholeDay;
  private double squares;
  private double allDays;
  private long offset;

  /** Local times count from a Thursday, 1 January 1970. Monday is 0. */
  static int weekday(long localTime) {
    return Math.floorMod(Math.floorDiv(localTime, DAY) + 3, Rhythm.DAYS);
  }

  static int hour(long localTime) {
    return (int) (Math.floorMod(localTime, DAY) / HOUR);
  }

  /**
   * Takes up an order's share of the traffic.
   *
   * @param traffic the {@link Rhythm#factors factors} of the segment's impressions an hour
   * @param zoneOffset as it is now, which keeps every span at its true length
   */
  Week of(Rhythm share, double[] traffic, long zoneOffset) {
    offset = zoneOffset;
    share.factors(factors, LIKE_THE_SEGMENT);
    wholeDay = 0;
    squares = 0;
    allDays = 0;
    for (int hour = 0; hour < Rhythm.HOURS; hour++) {
      factors[hour] *= traffic[hour];
      wholeDay += factors[hour];
      squares += factors[hour] * factors[hour];
    }
    for (int day = Rhythm.HOURS; day < Rhythm.BINS; day++) {
      factors[day] *= traffic[day];
      allDays += factors[day];
    }
    return this;
  }

  double perDay() {
    return wholeDay * allDays / Rhythm.DAYS;
  }

  /** The matches of the hour in which its usual match comes. */
  double perUsualHour() {
    return squares / wholeDay * allDays / Rhythm.DAYS;
  }

  double between(long from, long to) {
    if (to <= from) {
      return 0;
    }
    double weeks = Math.floor(((double) to - from) / LENGTH);
    long rest = Math.floorMod(Math.floorMod(to, LENGTH) - Math.floorMod(from, LENGTH), LENGTH);
    long start = Math.floorMod(from, LENGTH) + offset;
    double sum = weeks * wholeDay * allDays - sinceMidnight(start) + sinceMidnight(start + rest);
    for (long day = Math.floorDiv(start, DAY); day < Math.floorDiv(start + rest, DAY); day++) {
      sum += wholeDay * factors[Rhythm.HOURS + weekday(day * DAY)];
    }
    return Math.max(0, sum);
  }

  private double sinceMidnight(long localTime) {
    int last = hour(localTime);
    double sum = factors[last] * Math.floorMod(localTime, HOUR) / HOUR;
    for (int hour = 0; hour < last; hour++) {
      sum += factors[hour];
    }
    return sum * factors[Rhythm.HOURS + weekday(localTime)];
  }
}

package io.admatch.core.internal.reservation;

/**
 * A goal to be spread over some matches.
 *
 * @param matched those that have come
 * @param usable those still to come that it can count on
 */
record Stretch(double goal, double delivered, double matched, double usable) {
  // A goal is met a little early, so that an outage or bad luck at the end leaves it whole.
  private static final double SPARE_HOURS = 3;
  private static final double MOST_SPARE_SHARE = 0.05;
  private static final double SPARE_MATCHES = 8;

  /** The part of the matches to come that is left once some are kept in reserve. */
  static double usable(double matched, double toCome, Week week) {
    double spare =
        Math.min(SPARE_HOURS * week.perUsualHour(), MOST_SPARE_SHARE * (matched + toCome));
    return Math.max(0, toCome - spare - SPARE_MATCHES);
  }

  double left() {
    return Math.max(0, goal - delivered);
  }

  boolean needsAll() {
    return left() > 0 && left() >= usable;
  }

  /** The share of its matches that it needs from now on. */
  double rate() {
    return left() == 0 ? 0 : Math.min(1, left() / usable);
  }

  /** By how many impressions it is behind an even pace. */
  double lag() {
    return goal * (usable == 0 ? 1 : matched / (matched + usable)) - delivered;
  }
}

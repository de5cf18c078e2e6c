package io.admatch.core.internal.reservation;

/**
 * What a reservation needs right now to meet one goal.
 *
 * @param goal the impressions that are being paced
 * @param left how many of them have yet to be delivered
 * @param lag by how many impressions the order is behind its pace; negative if it is ahead
 * @param rate the share of its next matches that the order should win
 * @param needsAll whether the order cannot afford to let any match go
 * @param urgency the share of its goal that the order would miss even if it took all that it could
 *     get; negative if it has some to spare
 */
record Pace(double goal, double left, double lag, double rate, boolean needsAll, double urgency) {
  /** The pace that spreads a goal evenly over the matches that have come and that will come. */
  static Pace even(double goal, double delivered, double matched, double toCome) {
    double left = Math.max(0, goal - delivered);
    return new Pace(
        goal,
        left,
        goal * (toCome == 0 ? 1 : matched / (matched + toCome)) - delivered,
        left == 0 ? 0 : Math.min(1, left / toCome),
        left > 0 && left >= toCome,
        (left - toCome) / Math.max(1, goal));
  }
}

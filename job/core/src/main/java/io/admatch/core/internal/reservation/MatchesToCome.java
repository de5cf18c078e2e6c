package io.admatch.core.internal.reservation;

import io.admatch.core.internal.reservation.forecast.MatchForecast;
import io.admatch.core.internal.reservation.plan.OrderPlan;

/**
 * What the forecast and the plan say of an order's matches from now until some time.
 *
 * @param expected all the matches
 * @param planned those that the plan gives the order
 * @param obtainable those that it could get if it took all that it can
 * @param usableShare the share of the matches over which the order spreads its goal. The rest is a
 *     reserve, so that the order finishes a little early.
 * @param reliable the obtainable matches that it can count on even if the forecast is too high
 */
record MatchesToCome(
    double expected, double planned, double obtainable, double usableShare, double reliable) {
  // The reserve against an outage or bad luck at the end is the matches of three busy hours, but at
  // most a twentieth of the flight's, and eight more.
  private static final double RESERVE_HOURS = 3;
  private static final double MOST_RESERVE_SHARE = 0.05;
  private static final double RESERVE_MATCHES = 8;

  /**
   * The usable matches are cut by this part of the forecast's {@linkplain MatchForecast#downside
   * downside}.
   */
  private static final double LEAD_PER_DOWNSIDE = 0.2;

  /**
   * Looks ahead between two times.
   *
   * @param matched the matches that have already come since the same pace began
   */
  static MatchesToCome of(
      MatchForecast forecast, OrderPlan plan, long now, long until, double matched) {
    double expected = forecast.expected().between(now, until);
    if (expected == 0) {
      return new MatchesToCome(0, 0, 0, 0, 0);
    }
    double obtainable = plan.obtainable().of(forecast.expected(), now, until);
    double reserve =
        RESERVE_MATCHES
            + Math.min(
                RESERVE_HOURS * forecast.perBusyHour(), MOST_RESERVE_SHARE * (matched + expected));
    return new MatchesToCome(
        expected,
        plan.planned().of(forecast.expected(), now, until),
        obtainable,
        Math.max(0, 1 - LEAD_PER_DOWNSIDE * forecast.downside() - reserve / expected),
        Math.max(0, forecast.reliable(now, until) - reserve) * obtainable / expected);
  }

  double usable() {
    return usableShare * expected;
  }
}

package io.admatch.core.internal.reservation;

import io.admatch.core.internal.reservation.forecast.Forecaster;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * The price at which an order wins the share of its matches that it needs. The level rises with
 * each impression that the order should have won, and falls with each that it did win.
 */
final class BidLevel {
  /** A CPM of 1, for a segment without prices. */
  private static final double FIRST_WITHOUT_PRICES = 1e-3;

  /**
   * The highest level in a segment's first day, as a multiple of the mean price. A first night
   * looks like a shortage, in which all orders would outbid each other.
   */
  private static final double MOST_IN_FIRST_DAY = 1.5;

  private static final double LOWEST = 1e-100;
  private static final double HIGHEST = 1e200;
  private static final double LONGEST_STEP = 0.5;

  // A steady bid buys cheapest. So the steps are long only at first, near the end of the goal, and
  // far from the pace.
  private static final double STEP_AT_FIRST = 0.4;
  private static final double FIRST_WINS = 4;
  private static final double STEP_AT_END = 2;
  private static final double STEP_THROUGHOUT = 0.1;
  private static final double STEP_OFF_PACE = 10;

  /** The level is 0 until the order has first bid. */
  private double level;

  private long wins;

  /** Returns the level, which starts at the segment's mean price. */
  double get(Forecaster traffic) {
    double meanPrice = traffic.meanPrice();
    if (level == 0) {
      level = meanPrice > 0 ? meanPrice : FIRST_WITHOUT_PRICES;
    } else if (meanPrice > 0 && traffic.isInFirstDay()) {
      level = Math.min(level, MOST_IN_FIRST_DAY * meanPrice);
    }
    return level;
  }

  /**
   * By how much one impression too few or too many moves the level's logarithm.
   *
   * @param offPace the order's lag, where 1 and −1 are the edges of what is tolerated
   */
  double step(Pace pace, double offPace) {
    double goal = Math.max(1, pace.goal());
    return Math.min(
        LONGEST_STEP,
        STEP_AT_FIRST / (FIRST_WINS + wins)
            + STEP_AT_END / (pace.left() + 1)
            + STEP_THROUGHOUT / Math.sqrt(goal)
            + STEP_OFF_PACE * (offPace * offPace) * (offPace * offPace) / goal);
  }

  /** Learns from matches at which this level set the bid, of which some should have been won. */
  void learn(double wanted, int won, double step) {
    level = Math.max(LOWEST, Math.min(HIGHEST, level * StrictMath.exp(step * (wanted - won))));
    wins += won;
  }

  void write(ByteWriter out) {
    out.real(level).varLong(wins);
  }

  void read(ByteReader in) {
    level = in.real();
    wins = in.varLong();
  }
}

package io.admatch.core.internal.reservation;

import io.admatch.core.internal.reservation.forecast.Forecaster;
import io.admatch.core.internal.reservation.plan.OrderPlan;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * Step 4 of delivering a reservation: turns its pace into a bid, and posts that in the period's
 * {@link BidTable}. A bid is worked out again at each win, and whenever about half an impression
 * has fallen due.
 */
final class Bidder {
  // How far an order may be from its pace, as shares of its goal, and two impressions more. At
  // these edges its bid is e times higher or lower than its level. Further ahead it does not bid.
  private static final double BEHIND = 0.08;
  private static final double AHEAD = 0.05;
  private static final double TOLERATED_IMPRESSIONS = 2;

  /** An order bids without limit once its lag is this many times the tolerated one. */
  private static final double FAR_BEHIND = 1.5;

  /**
   * How far an order may run ahead within one period, as a share of that period's capacity. Without
   * this limit it would use up the capacity by morning.
   */
  private static final double AHEAD_IN_PERIOD = 0.1;

  /** Where all impressions are free, being ahead saves nothing, so less of it is tolerated. */
  private static final double LEEWAY_WITHOUT_PRICES = 0.2;

  /**
   * An order that is a little behind first bids more, and leaves the orders of later ranks what
   * they need. It goes before them once it bids this many times the mean price, or without limit.
   */
  private static final double TIMES_MEAN_PRICE_TO_PULL_RANK = 30;

  private static final int MOST_MATCHES_UNTIL_REBID = 1 << 20;

  /** As time passes without their beacons, fewer of the waiting assignments can be expected. */
  private static final int MATCHES_UNTIL_REBID_WHILE_WAITING = 2;

  final Pacer pacer;
  private final BidTable table;
  private final int number;

  // Of the bid that is posted: for how many matches it was meant, what share of them it was meant
  // to win, and how far an error moves its level.
  private int matchesOfBid;
  private double rate;
  private double step;

  Bidder(Pacer pacer, BidTable table) {
    this.pacer = pacer;
    this.table = table;
    this.number = pacer.order.number;
  }

  /**
   * Works the bid out again.
   *
   * @param won how many impressions the last bid has won, which is 0 or 1
   * @return whether the order needs more capacity in this period
   */
  boolean rebid(Forecaster traffic, OrderPlan plan, int won) {
    BidLevel level = pacer.reserved().level;
    if (Double.isFinite(table.bid(number))) {
      level.learn(rate * (matchesOfBid - table.matchesUntilRebid(number)), won, step);
    }
    matchesOfBid = MOST_MATCHES_UNTIL_REBID;
    if (pacer.updateStopped()) {
      post(BidTable.NO_BID, /* pullsRank= */ false, 0);
      return false;
    }
    // After its flight has ended, an order can only get stragglers, so it needs no pacing.
    Pacer.Paces paces =
        traffic.now() >= pacer.goal.end() || !pacer.goal.exists()
            ? null
            : pacer.review(traffic.now(), plan);
    boolean isPaced = paces != null && !pacer.isAsap();
    boolean isBehind = true;
    if (paces != null && isPaced && pacer.left() > 0) {
      isBehind = pace(paces, level, traffic, plan);
    } else {
      post(BidTable.UNLIMITED, /* pullsRank= */ true, 0);
    }
    if (pacer.hasRoom()) {
      return false;
    }

    if (pacer.mayGetRoomBack()) {
      matchesOfBid = MATCHES_UNTIL_REBID_WHILE_WAITING;
    }
    post(BidTable.NO_BID, /* pullsRank= */ false, 0);
    return isBehind && pacer.isHeldBackByCapacity();
  }

  private void post(double bid, boolean pullsRank, double urgency) {
    table.post(number, bid, pullsRank, urgency, matchesOfBid);
  }

  /** Posts the bid of an even order, and returns whether the order is behind its pace. */
  private boolean pace(Pacer.Paces paces, BidLevel level, Forecaster traffic, OrderPlan plan) {
    Pace main = paces.main();
    Pace floor = paces.floor();
    double leeway = traffic.meanPrice() > 0 ? 1 : LEEWAY_WITHOUT_PRICES;
    double offPace =
        floor.left() > 0
            ? Math.max(offPace(main, leeway), offPace(floor, leeway))
            : offPace(main, leeway);
    rate = Math.max(main.rate(), floor.rate());
    step = level.step(floor.rate() > main.rate() ? floor : main, offPace);
    boolean isUnlimited = main.needsAll() || floor.needsAll() || offPace >= FAR_BEHIND;

    // A forecast changes quickly while it is young, and a pace when its end is near.
    double matches = paces.matched() / 2;
    if (!isUnlimited) {
      matches = Math.min(matches, Math.min(0.5 / rate, paces.usable() / 8));
    } else if (!plan.equals(OrderPlan.NONE)) {
      matches = Math.min(matches, 1 / plan.planned().at(traffic.now()));
    }
    matchesOfBid = (int) Math.min(MOST_MATCHES_UNTIL_REBID, 1 + matches);

    boolean isEarlyInPeriod =
        offPace <= 0
            && -paces.ceiling().lag() > leeway * AHEAD_IN_PERIOD * paces.ceiling().goal() + 1;
    if (isUnlimited) {
      post(BidTable.UNLIMITED, /* pullsRank= */ true, main.urgency());
    } else if (offPace <= -1 || isEarlyInPeriod) {
      post(BidTable.NO_BID, /* pullsRank= */ false, 0);
    } else {
      double price = level.get(traffic) * StrictMath.exp(offPace * offPace * offPace);
      boolean pullsRank =
          offPace > 0 && price >= TIMES_MEAN_PRICE_TO_PULL_RANK * traffic.meanPrice();
      post(lessUsualClicks(price, traffic), pullsRank, 0);
    }
    return isUnlimited || offPace > 0;
  }

  /**
   * The bid before the worth of an impression's clicks is added. Taking off (usual worth of
   * clicks)² / amount lets the bid fall below any such worth as the level falls, while a high level
   * is hardly changed.
   */
  private double lessUsualClicks(double amount, Forecaster traffic) {
    double clicks = pacer.order.valuePerClick * traffic.meanWeight();
    return amount - Math.min(Double.MAX_VALUE, clicks * (clicks / amount));
  }

  /** The lag, where 1 is the tolerated edge behind the pace, and −1 is the edge ahead of it. */
  private static double offPace(Pace pace, double leeway) {
    double lag = pace.lag();
    return lag
        / ((lag > 0 ? BEHIND : leeway * AHEAD) * Math.max(0, pace.goal()) + TOLERATED_IMPRESSIONS);
  }

  void write(ByteWriter out) {
    pacer.write(out);
    table.write(number, out.varLong(matchesOfBid).real(rate).real(step));
  }

  void read(ByteReader in) {
    pacer.read(in);
    matchesOfBid = in.varInt();
    rate = in.real();
    step = in.real();
    table.read(number, in);
  }
}

package io.admatch.core.internal.reservation;

import io.admatch.core.Reservation;
import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Orders;
import io.admatch.core.internal.ledger.ReservationTerms;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The standing bids of one period, by order number, and the rule that picks the leader among them.
 * An impression reads hundreds of bids, so they lie side by side in one array.
 */
final class BidTable {
  static final double UNLIMITED = Double.POSITIVE_INFINITY;
  static final double NO_BID = Double.NEGATIVE_INFINITY;

  // Each order has STRIDE entries in the array figures, at these offsets.
  private static final int BID = 0;

  /** Twice the rank, plus 1 for an asap order. Of equal bids, the lower tier comes first. */
  private static final int TIER = 1;

  private static final int MATCHES_UNTIL_REBID = 2;

  /** The {@linkplain Pace#urgency urgency} of an unlimited bid. */
  private static final int URGENCY = 3;

  private static final int STRIDE = 4;

  private final Orders orders;
  private double[] figures = {};
  private final BitSet pullingRank = new BitSet(0);
  private final BitSet paysByClick = new BitSet(0);
  private int firstRank = Integer.MAX_VALUE;

  BidTable(Orders orders) {
    this.orders = orders;
  }

  void add(Order order, ReservationTerms terms) {
    int number = order.number;
    if (figures.length <= STRIDE * number) {
      figures = Arrays.copyOf(figures, STRIDE * (2 * number + 1));
    }
    figures[STRIDE * number + BID] = NO_BID;
    figures[STRIDE * number + TIER] =
        2.0 * terms.rank() + (terms.kind() == Reservation.ASAP ? 1 : 0);
    firstRank = Math.min(firstRank, terms.rank());
    paysByClick.set(number, !order.isFlat());
  }

  void post(int number, double bid, boolean pullsRank, double urgency, int matchesUntilRebid) {
    figures[STRIDE * number + BID] = bid;
    figures[STRIDE * number + URGENCY] = urgency;
    figures[STRIDE * number + MATCHES_UNTIL_REBID] = matchesUntilRebid;
    pullingRank.set(number, pullsRank);
  }

  double bid(int number) {
    return figures[STRIDE * number + BID];
  }

  int matchesUntilRebid(int number) {
    return (int) figures[STRIDE * number + MATCHES_UNTIL_REBID];
  }

  /** Counts a match, and returns whether the order's bid has to be worked out again. */
  boolean countMatch(int number) {
    return --figures[STRIDE * number + MATCHES_UNTIL_REBID] <= 0;
  }

  /** An order that pays by the click bids more where more clicks are expected. */
  double bidFor(int number, CurrentImpression impression) {
    if (!paysByClick.get(number)) {
      return bid(number);
    }
    Order order = orders.get(number);
    return bid(number) + order.valuePerClick * impression.weightFor(order);
  }

  /**
   * The number of the order with the highest bid above the price, or -1. An order that cannot keep
   * its pace by bidding more <em>pulls rank</em>: it shuts out all orders of later ranks.
   */
  int leader(CurrentImpression impression) {
    int best = highest(impression, Integer.MAX_VALUE);
    int lastRank =
        best >= 0 && rank(best) > firstRank ? firstRankPulled(impression) : Integer.MAX_VALUE;
    return best >= 0 && rank(best) > lastRank ? highest(impression, lastRank) : best;
  }

  private int highest(CurrentImpression impression, int lastRank) {
    int best = -1;
    double highest = impression.price;
    for (int index = 0; index < impression.reservations.size(); index++) {
      int number = impression.reservations.number(index);
      double bid = bidFor(number, impression);
      if (bid >= highest
          && rank(number) <= lastRank
          && (bid > highest || (best >= 0 && precedes(number, best)))) {
        best = number;
        highest = bid;
      }
    }
    return best;
  }

  private int firstRankPulled(CurrentImpression impression) {
    int first = Integer.MAX_VALUE;
    for (int index = 0; index < impression.reservations.size(); index++) {
      int number = impression.reservations.number(index);
      if (pullingRank.get(number) && bidFor(number, impression) > impression.price) {
        first = Math.min(first, rank(number));
      }
    }
    return first;
  }

  private int rank(int number) {
    return (int) ((long) figures[STRIDE * number + TIER] >> 1);
  }

  /**
   * The sequence of equal bids: by rank, even before asap, the greater urgency, the higher CPM, and
   * then by id. Serving the most urgent first makes rivals share a shortfall in equal proportion.
   */
  private boolean precedes(int one, int other) {
    if (figures[STRIDE * one + TIER] != figures[STRIDE * other + TIER]) {
      return figures[STRIDE * one + TIER] < figures[STRIDE * other + TIER];
    }
    if (figures[STRIDE * one + URGENCY] != figures[STRIDE * other + URGENCY]) {
      return figures[STRIDE * one + URGENCY] > figures[STRIDE * other + URGENCY];
    }
    Order first = orders.get(one);
    Order second = orders.get(other);
    return first.contractCpm != second.contractCpm
        ? first.contractCpm > second.contractCpm
        : first.id.compareTo(second.id) < 0;
  }

  void write(int number, ByteWriter out) {
    out.real(bid(number)).flag(pullingRank.get(number)).varLong(matchesUntilRebid(number));
    out.real(figures[STRIDE * number + URGENCY]);
  }

  void read(int number, ByteReader in) {
    double bid = in.real();
    boolean pullsRank = in.flag();
    int matchesUntilRebid = in.varInt();
    if (in.version() < Auction.FIRST_FORMAT_WITH_PLANS) {
      in.skip(1, 0); // The matches that went to rivals, from which release 3 made its outlook.
      post(number, bid, pullsRank, 0, matchesUntilRebid);
    } else {
      post(number, bid, pullsRank, in.real(), matchesUntilRebid);
    }
  }
}

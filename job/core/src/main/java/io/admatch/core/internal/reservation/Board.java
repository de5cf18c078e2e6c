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
 * The standing bids of one period, by order number. An impression reads hundreds of them, so they
 * lie side by side.
 */
final class Board {
  static final double UNLIMITED = Double.POSITIVE_INFINITY;
  static final double NO_BID = Double.NEGATIVE_INFINITY;

  // The figures of each order, which share a line of the processor's cache.
  private static final int BID = 0;

  /** The rank, the kind and the leading digits of the CPM, such that the lower comes first. */
  private static final int PLACE = 1;

  /** For how many more matches the bid holds. */
  private static final int PATIENCE = 2;

  /** The matches that went to orders that come before it. */
  private static final int LOST = 3;

  private static final int STRIDE = 4;

  private final Orders orders;
  private long[] figures = {};
  private final BitSet behind = new BitSet(0);
  private final BitSet byClick = new BitSet(0);

  private int lowestRank = Integer.MAX_VALUE;

  Board(Orders orders) {
    this.orders = orders;
  }

  void add(Order order, ReservationTerms reserved) {
    int number = order.number;
    if (figures.length <= STRIDE * number) {
      figures = Arrays.copyOf(figures, STRIDE * (2 * number + 1));
    }
    figures[STRIDE * number + BID] = Double.doubleToRawLongBits(NO_BID);
    lowestRank = Math.min(lowestRank, reserved.rank());
    byClick.set(number, !order.isFlat());
    long kind = reserved.kind() == Reservation.ASAP ? 1L << 31 : 0;
    figures[STRIDE * number + PLACE] =
        (long) reserved.rank() << 32
            | kind
            | (Integer.MAX_VALUE - Float.floatToIntBits((float) order.contractCpm));
  }

  void post(int number, double bid, boolean isBehind, int matches) {
    figures[STRIDE * number + BID] = Double.doubleToRawLongBits(bid);
    behind.set(number, isBehind);
    figures[STRIDE * number + PATIENCE] = matches;
    figures[STRIDE * number + LOST] = 0;
  }

  double bid(int number) {
    return Double.longBitsToDouble(figures[STRIDE * number + BID]);
  }

  int patience(int number) {
    return (int) figures[STRIDE * number + PATIENCE];
  }

  int lost(int number) {
    return (int) figures[STRIDE * number + LOST];
  }

  /** Counts a match, and returns whether the bid has to be worked out again. */
  boolean expires(int number) {
    return --figures[STRIDE * number + PATIENCE] <= 0;
  }

  /** One that pays by the click bids more where more clicks are expected. */
  double bidFor(int number, CurrentImpression impression) {
    if (!byClick.get(number)) {
      return bid(number);
    }
    Order order = orders.get(number);
    return bid(number) + order.valuePerClick * impression.weightFor(order);
  }

  /** The number of the leader among the bids above the price, or -1. */
  int leader(CurrentImpression impression) {
    return leader(impression, Integer.MAX_VALUE);
  }

  /** An order that is behind shuts out all of a higher rank. */
  private int leader(CurrentImpression impression, int lastRank) {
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
    int firstBehind = best >= 0 && rank(best) > lowestRank ? firstBehind(impression) : lastRank;
    return best >= 0 && rank(best) > firstBehind ? leader(impression, firstBehind) : best;
  }

  private int firstBehind(CurrentImpression impression) {
    int first = Integer.MAX_VALUE;
    for (int index = 0; index < impression.reservations.size(); index++) {
      int number = impression.reservations.number(index);
      if (behind.get(number) && bidFor(number, impression) > impression.price) {
        first = Math.min(first, rank(number));
      }
    }
    return first;
  }

  private int rank(int number) {
    return (int) (place(number) >> 32);
  }

  private long place(int number) {
    return figures[STRIDE * number + PLACE];
  }

  /** The order of equal bids: by rank, even before asap, the higher CPM, and then id. */
  private boolean precedes(int one, int other) {
    if (place(one) != place(other)) {
      return place(one) < place(other);
    }
    Order first = orders.get(one);
    Order second = orders.get(other);
    return first.contractCpm != second.contractCpm
        ? first.contractCpm > second.contractCpm
        : first.id.compareTo(second.id) < 0;
  }

  void won(int winner, CurrentImpression impression) {
    long winners = place(winner) >> 1;
    for (int index = 0; index < impression.reservations.size(); index++) {
      int number = impression.reservations.number(index);
      // A sign bit costs less than a branch that goes either way. Halves cannot overflow.
      long gap = winners - (place(number) >> 1);
      figures[STRIDE * number + LOST] += gap == 0 && precedes(winner, number) ? 1 : gap >>> 63;
    }
  }

  void write(int number, ByteWriter out) {
    out.real(bid(number)).flag(behind.get(number)).varLong(patience(number)).varLong(lost(number));
  }

  void read(int number, ByteReader in) {
    post(number, in.real(), in.flag(), in.varInt());
    figures[STRIDE * number + LOST] = in.varInt();
  }
}

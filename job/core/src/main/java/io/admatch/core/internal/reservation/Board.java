package io.admatch.core.internal.reservation;

import io.admatch.core.Reservation;
import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.bytes.ByteWriter;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Accounts;
import io.admatch.core.internal.ledger.Lot;
import io.admatch.core.internal.ledger.Reserved;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The standing bids of one period, by account number. An impression reads hundreds of them, so they
 * lie side by side.
 */
final class Board {
  static final double UNLIMITED = Double.POSITIVE_INFINITY;
  static final double NO_BID = Double.NEGATIVE_INFINITY;

  private final Accounts accounts;
  private double[] bids = {};
  private final BitSet behind = new BitSet(0);
  private final BitSet byClick = new BitSet(0);

  /** For how many more matches each bid holds. */
  private int[] patience = {};

  /** The matches that went to orders that come before it. */
  private int[] lost = {};

  /** The rank, the kind and the leading digits of the CPM, such that the lower comes first. */
  private long[] places = {};

  private int lowestRank = Integer.MAX_VALUE;

  Board(Accounts accounts) {
    this.accounts = accounts;
  }

  void add(Account account, Reserved reserved) {
    int number = account.number;
    if (bids.length <= number) {
      bids = Arrays.copyOf(bids, 2 * number + 1);
      patience = Arrays.copyOf(patience, bids.length);
      lost = Arrays.copyOf(lost, bids.length);
      places = Arrays.copyOf(places, bids.length);
    }
    bids[number] = NO_BID;
    lowestRank = Math.min(lowestRank, reserved.rank());
    byClick.set(number, !account.isFlat());
    long kind = reserved.kind() == Reservation.ASAP ? 1L << 31 : 0;
    places[number] =
        (long) reserved.rank() << 32
            | kind
            | (Integer.MAX_VALUE - Float.floatToIntBits((float) account.contractCpm));
  }

  void post(int number, double bid, boolean isBehind, int matches) {
    bids[number] = bid;
    behind.set(number, isBehind);
    patience[number] = matches;
    lost[number] = 0;
  }

  double bid(int number) {
    return bids[number];
  }

  int patience(int number) {
    return patience[number];
  }

  int lost(int number) {
    return lost[number];
  }

  /** Counts a match, and returns whether the bid has to be worked out again. */
  boolean expires(int number) {
    return --patience[number] <= 0;
  }

  /** One that pays by the click bids more where more clicks are expected. */
  double bidFor(int number, Lot lot) {
    if (!byClick.get(number)) {
      return bids[number];
    }
    Account account = accounts.get(number);
    return bids[number] + account.valuePerClick * lot.weightFor(account);
  }

  /** The number of the leader among the bids above the price, or -1. */
  int leader(Lot lot) {
    return leader(lot, Integer.MAX_VALUE);
  }

  /** An order that is behind shuts out all of a higher rank. */
  private int leader(Lot lot, int lastRank) {
    int best = -1;
    double highest = lot.price;
    for (int index = 0; index < lot.bidders.size(); index++) {
      int number = lot.bidders.number(index);
      double bid = bidFor(number, lot);
      if (bid >= highest
          && rank(number) <= lastRank
          && (bid > highest || (best >= 0 && precedes(number, best)))) {
        best = number;
        highest = bid;
      }
    }
    int firstBehind = best >= 0 && rank(best) > lowestRank ? firstBehind(lot) : lastRank;
    return best >= 0 && rank(best) > firstBehind ? leader(lot, firstBehind) : best;
  }

  private int firstBehind(Lot lot) {
    int first = Integer.MAX_VALUE;
    for (int index = 0; index < lot.bidders.size(); index++) {
      int number = lot.bidders.number(index);
      if (behind.get(number) && bidFor(number, lot) > lot.price) {
        first = Math.min(first, rank(number));
      }
    }
    return first;
  }

  private int rank(int number) {
    return (int) (places[number] >> 32);
  }

  /** The order of equal bids: by rank, even before asap, the higher CPM, and then id. */
  private boolean precedes(int one, int other) {
    if (places[one] != places[other]) {
      return places[one] < places[other];
    }
    Account first = accounts.get(one);
    Account second = accounts.get(other);
    return first.contractCpm != second.contractCpm
        ? first.contractCpm > second.contractCpm
        : first.id.compareTo(second.id) < 0;
  }

  void won(int winner, Lot lot) {
    for (int index = 0; index < lot.bidders.size(); index++) {
      int number = lot.bidders.number(index);
      lost[number] += precedes(winner, number) ? 1 : 0;
    }
  }

  void write(int number, ByteWriter out) {
    out.real(bids[number]).flag(behind.get(number)).varLong(patience[number]).varLong(lost[number]);
  }

  void read(int number, ByteReader in) {
    post(number, in.real(), in.flag(), in.varInt());
    lost[number] = in.varInt();
  }
}

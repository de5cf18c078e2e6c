package io.admatch.core.internal.reservation;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.core.Progress;
import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One period's reservations, and the auction in which they bid against the exchange. */
public final class Reservations {
  /** All bids are worked out again every hour, and at least this often. */
  private static final int REVIEWS_PER_PERIOD = 16;

  private final Ledger ledger;
  private final Pacing pacing;
  private final Board board;
  private final long reviewStep;

  /** By order number. */
  private @Nullable Bidder[] bidders = {};

  private final List<Bidder> all = new ArrayList<>(0);

  /** The numbers of the orders whose capacity the next impression sets. */
  private final BitSet unsettled = new BitSet(0);

  /** As of the period's last impression; the minimum before its first. */
  private long now = Long.MIN_VALUE;

  private boolean reached;

  /** Set for the impression being decided, if the period has reservations. */
  private @Nullable SegmentTraffic traffic;

  public Reservations(Ledger ledger, Pacing pacing) {
    this.ledger = ledger;
    this.pacing = pacing;
    board = new Board(ledger.orders());
    reviewStep =
        Math.max(
            1,
            Math.min(
                Week.HOUR, ledger.end / REVIEWS_PER_PERIOD - ledger.start / REVIEWS_PER_PERIOD));
  }

  /** Takes in the terms of a reservation's order, and returns whether they are news. */
  public boolean agree(Order order, Advertiser terms, boolean opening) {
    Bidder bidder = order.number < bidders.length ? bidders[order.number] : null;
    if (bidder == null) {
      add(order).promise.enter(terms, !opening);
    } else if ((reached || !bidder.promise.enterAgain(terms)) && !bidder.promise.agree(terms)) {
      return false;
    }
    unsettled.set(order.number);
    return true;
  }

  private Bidder add(Order order) {
    if (bidders.length <= order.number) {
      bidders = Arrays.copyOf(bidders, 2 * order.number + 1);
    }
    Bidder bidder = new Bidder(new Promise(order, ledger, pacing), board);
    board.add(order, requireNonNull(order.reservation));
    bidders[order.number] = bidder;
    all.add(bidder);
    return bidder;
  }

  private Bidder bidder(int number) {
    return requireNonNull(bidders[number]);
  }

  /**
   * Learns from an impression before the ledger receives it, and brings capacities and bids up to
   * date.
   *
   * @param resized is given the lowest order number whose capacity has changed, if any has
   */
  public void observe(Offer offer, IntConsumer resized) {
    if (all.isEmpty()) {
      pacing.watch(offer);
      return;
    }
    SegmentTraffic seen = pacing.observe(offer);
    traffic = seen;
    if (seen.now() >= ledger.start && seen.now() < ledger.end) {
      if (!reached || pacing.currentPeriod < ledger.start) {
        all.forEach(bidder -> unsettled.set(bidder.promise.order.number));
      }
      reached = true;
      pacing.currentPeriod = ledger.start;
    }
    if (!unsettled.isEmpty()) {
      settle(seen, resized);
    }
    if (Math.floorDiv(seen.now(), reviewStep) != Math.floorDiv(now, reviewStep)
        && now != Long.MIN_VALUE) {
      all.forEach(bidder -> bidder.update(seen, 0));
    }
    now = seen.now();
  }

  private void settle(SegmentTraffic seen, IntConsumer resized) {
    int first = -1;
    for (int number = unsettled.nextSetBit(0);
        number >= 0;
        number = unsettled.nextSetBit(number + 1)) {
      Promise promise = bidder(number).promise;
      int capacity = promise.capacity(seen);
      if (capacity != promise.order.capacity()) {
        ledger.resize(promise.order, capacity);
        first = first < 0 ? number : first;
      }
      bidder(number).update(seen, 0);
    }
    unsettled.clear();
    if (first >= 0) {
      resized.accept(first);
    }
  }

  /** The leading bid for an impression, or null if none is above its price. */
  public @Nullable Bid lead(CurrentImpression impression) {
    if (impression.reservations.size() == 0) {
      return null;
    }
    SegmentTraffic seen = requireNonNull(traffic);
    for (int index = 0; index < impression.reservations.size(); index++) {
      int number = impression.reservations.number(index);
      if (board.expires(number)) {
        bidder(number).update(seen, 0);
        unsettled.set(number, bidder(number).promise.matchesUntilSurprise() == 0);
      }
    }
    int leader = board.leader(impression);
    // Another open period may have met its goal.
    while (leader >= 0 && !bidder(leader).promise.hasRoom()) {
      bidder(leader).update(seen, 0);
      leader = board.leader(impression);
    }
    return leader < 0
        ? null
        : new Bid(ledger.orders().get(leader), board.bidFor(leader, impression));
  }

  /** Call this once the ledger has given an impression to a reservation. */
  public void won(Order order, CurrentImpression impression) {
    board.won(order.number, impression);
    bidder(order.number).update(requireNonNull(traffic), 1);
  }

  /** Whether the traffic has really come to this period, and not only a stray timestamp. */
  public boolean isReached() {
    return reached;
  }

  public int atRisk() {
    return (int) all.stream().filter(bidder -> progressOf(bidder).atRisk()).count();
  }

  /** As of the period's last impression, or null for an order that is no reservation. */
  public @Nullable Progress progressOf(Order order) {
    return order.reservation == null ? null : progressOf(bidder(order.number));
  }

  private Progress progressOf(Bidder bidder) {
    return bidder.promise.progress(Math.min(now, ledger.end - 1));
  }

  /**
   * Writes all of it.
   *
   * <pre>
   * the time, whether it was reached
   * for each reservation by order number: whether it is unsettled, its {@link Bidder#write bidder}
   * </pre>
   */
  public void write(ByteWriter out) {
    out.varLong(now).flag(reached);
    all.forEach(bidder -> bidder.write(out.flag(unsettled.get(bidder.promise.order.number))));
  }

  /** Call this once the ledger has its orders again. */
  public void read(ByteReader in) {
    now = in.varLong();
    reached = in.flag();
    for (Order order : ledger.orders().all()) {
      if (order.reservation != null) {
        unsettled.set(order.number, in.flag());
        add(order).read(in);
      }
    }
  }
}

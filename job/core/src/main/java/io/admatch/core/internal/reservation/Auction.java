package io.admatch.core.internal.reservation;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Advertiser;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.Progress;
import io.admatch.core.internal.beacon.WaitingGate;
import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.reservation.forecast.WeekCurve;
import io.admatch.core.internal.reservation.plan.DeliveryPlan;
import io.admatch.core.internal.reservation.plan.OrderPlan;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One period's reservations, and the auction in which they bid against the exchange. */
public final class Auction {
  /** The first version of a period's saved state that refers to a delivery plan. */
  public static final int FIRST_FORMAT_WITH_PLANS = 5;

  /** All bids are worked out again every hour, and at least this often in a period. */
  private static final int REVIEWS_PER_PERIOD = 16;

  /** One impression sets or reviews at most this many orders that it does not match. */
  private static final int ORDERS_IN_A_SLICE = 1024;

  private final Instance period;
  private final Ledger ledger;
  private final Reservations reservations;
  private final WaitingGate waitingGate;
  private final BidTable table;
  private final long reviewInterval;

  /** Is given the lowest order number whose capacity an impression has changed. */
  private final IntConsumer onResize;

  /** By order number; null for an order that is no reservation. */
  private @Nullable Bidder[] bidders = {};

  private final BitSet all = new BitSet(0);

  // The numbers of the orders whose capacity is to be set, and of those whose bid is to be
  // reviewed.
  private final BitSet toResize = new BitSet(0);
  private final BitSet toReview = new BitSet(0);

  // The traffic's time and the plan, as of the period's last impression.
  private long now = Long.MIN_VALUE;
  private @Nullable NumberedPlan plan;

  private boolean isReached;
  private int firstResized = Integer.MAX_VALUE;

  public Auction(
      Instance period,
      Ledger ledger,
      Reservations reservations,
      WaitingGate waitingGate,
      IntConsumer onResize) {
    this.waitingGate = waitingGate;
    this.period = period;
    this.ledger = ledger;
    this.reservations = reservations;
    this.onResize = onResize;
    table = new BidTable(ledger.orders());
    reviewInterval =
        Math.max(
            1,
            Math.min(
                WeekCurve.HOUR,
                ledger.end / REVIEWS_PER_PERIOD - ledger.start / REVIEWS_PER_PERIOD));
  }

  /**
   * Takes in a reservation's terms, and returns whether they have changed.
   *
   * @param isOpening whether the terms come from the roster with which the period begins
   */
  public boolean follow(Order order, Advertiser terms, boolean isOpening) {
    if (!all.get(order.number)) {
      add(order).pacer.goal.enter(terms, !isOpening);
    } else {
      Pacer pacer = bidder(order.number).pacer;
      if ((isReached || !pacer.goal.enterAgain(terms)) && !pacer.follow(terms)) {
        return false;
      }
    }
    toResize.set(order.number);
    return true;
  }

  private Bidder add(Order order) {
    if (bidders.length <= order.number) {
      bidders = Arrays.copyOf(bidders, 2 * order.number + 1);
    }
    Bidder bidder = new Bidder(new Pacer(order, ledger, reservations, waitingGate), table);
    table.add(order, requireNonNull(order.reservation));
    bidders[order.number] = bidder;
    all.set(order.number);
    return bidder;
  }

  private Bidder bidder(int number) {
    return requireNonNull(bidders[number]);
  }

  /**
   * Lets the segment learn from an impression, and brings capacities and bids up to date. Call this
   * before the ledger receives the impression.
   */
  public void observe(Offer offer) {
    if (all.isEmpty() && reservations.isEmpty()) {
      return;
    }
    reservations.observe(offer, period, !all.isEmpty());
    if (!Objects.equals(reservations.plan(), plan)) {
      plan = reservations.plan();
      toReview.or(all);
    }
    if (all.isEmpty()) {
      return;
    }
    long before = now;
    now = reservations.forecaster().now();
    if (now >= ledger.start && now < ledger.end) {
      if (!isReached || reservations.currentPeriod < ledger.start) {
        toResize.or(all);
      }
      isReached = true;
      reservations.currentPeriod = ledger.start;
    }
    if (Math.floorDiv(now, reviewInterval) != Math.floorDiv(before, reviewInterval)) {
      toReview.or(all);
    }
    rebidSome(toResize);
    rebidSome(toReview);
    reportResizes();
  }

  private void rebidSome(BitSet numbers) {
    int number = numbers.nextSetBit(0);
    for (int left = ORDERS_IN_A_SLICE; left > 0 && number >= 0; left--) {
      if (isReached) {
        rebid(number, 0);
      } else {
        // A review moves the flight's target, which a stray timestamp must not do.
        resizeIfDue(number);
        numbers.clear(number);
      }
      number = numbers.nextSetBit(number + 1);
    }
  }

  private void rebid(int number, int won) {
    resizeIfDue(number);
    toReview.clear(number);
    toResize.set(number, bidder(number).rebid(reservations.forecaster(), planOf(number), won));
  }

  private void resizeIfDue(int number) {
    if (toResize.get(number)) {
      Order order = ledger.orders().get(number);
      int capacity = bidder(number).pacer.capacity(now, planOf(number));
      if (capacity != order.capacity()) {
        ledger.resize(order, capacity);
        firstResized = Math.min(firstResized, number);
      }
    }
  }

  private OrderPlan planOf(int number) {
    return plan == null ? OrderPlan.NONE : plan.plan().of(ledger.orders().get(number).id);
  }

  private void reportResizes() {
    if (firstResized < Integer.MAX_VALUE) {
      onResize.accept(firstResized);
      firstResized = Integer.MAX_VALUE;
    }
  }

  /** The leading bid for an impression, or null if no bid is above its price. */
  public @Nullable Bid lead(CurrentImpression impression) {
    if (impression.reservations.size() == 0) {
      return null;
    }
    for (int index = 0; index < impression.reservations.size(); index++) {
      int number = impression.reservations.number(index);
      if (table.countMatch(number)) {
        rebid(number, 0);
      }
    }
    int leader = table.leader(impression);
    // Another open period may have met the leader's goal since it posted its bid.
    while (leader >= 0 && !bidder(leader).pacer.hasRoom()) {
      rebid(leader, 0);
      leader = table.leader(impression);
    }
    reportResizes();
    return leader < 0
        ? null
        : new Bid(ledger.orders().get(leader), table.bidFor(leader, impression));
  }

  /** Call this once the ledger has given an impression to a reservation. */
  public void won(Order order) {
    rebid(order.number, 1);
    reportResizes();
  }

  public long flightGoalOf(Order order) {
    return bidder(order.number).pacer.goal.impressions();
  }

  /**
   * Makes sure of a slot for an ad that has been shown, and returns false if the order's terms
   * allow it no more in this period. The capacity that pacing has set is no such term.
   */
  public boolean makeRoomIn(Order order) {
    if (order.credited() < order.capacity()) {
      return true;
    }
    PeriodGoal goal = bidder(order.number).pacer.goal;
    long most = goal.isOfAFlight() ? goal.limit() : Math.min(goal.limit(), goal.impressions());
    if (order.credited() >= most) {
      return false;
    }
    // An eighth more, so that an exact optimum is not rebuilt for every beacon.
    ledger.resize(order, (int) Math.min(most, order.credited() + 1L + order.credited() / 8));
    onResize.accept(order.number);
    return true;
  }

  /** Whether the traffic has really come to this period, and not only a stray timestamp. */
  public boolean isReached() {
    return isReached;
  }

  /** How many reservations are expected to end below their goals. */
  public int atRisk() {
    return (int) all.stream().filter(number -> progressOf(number).atRisk()).count();
  }

  /** An order's progress as of the period's last impression, or null if it is no reservation. */
  public @Nullable Progress progressOf(Order order) {
    return order.reservation == null ? null : progressOf(order.number);
  }

  private Progress progressOf(int number) {
    return bidder(number).pacer.progressAt(Math.min(now, ledger.end - 1));
  }

  @Nullable NumberedPlan plan() {
    return plan;
  }

  /** The delivery plan as of the period's last impression, or null if there was none. */
  public @Nullable DeliveryPlan deliveryPlan() {
    return plan == null ? null : plan.plan();
  }

  /** The zone of the plan's days. */
  public ZoneId zone() {
    return reservations.zone();
  }

  /**
   * Writes the period's part of the reservations' state.
   *
   * <pre>
   * whether there is a plan, and if so its number                               (from format 5)
   * if the period has reservations: the time, whether the period was reached
   * for each reservation by order number: whether it is to be resized,
   *   whether it is to be reviewed (from format 5), its {@link Bidder#write bidder}
   * </pre>
   */
  public void write(ByteWriter out) {
    out.flag(plan != null);
    if (plan != null) {
      out.varLong(plan.number());
    }
    if (!all.isEmpty()) {
      out.varLong(now).flag(isReached);
      all.stream()
          .forEach(
              number ->
                  bidder(number).write(out.flag(toResize.get(number)).flag(toReview.get(number))));
    }
  }

  /** Call this once the ledger has its orders again. */
  public void read(ByteReader in) {
    boolean hasPlans = in.version() >= FIRST_FORMAT_WITH_PLANS;
    plan = hasPlans && in.flag() ? reservations.restoredPlan(in.varLong()) : null;
    if (!ledger.orders().haveReservations()) {
      return;
    }
    now = in.varLong();
    isReached = in.flag();
    for (Order order : ledger.orders().all()) {
      if (order.reservation != null) {
        toResize.set(order.number, in.flag());
        toReview.set(order.number, !hasPlans || in.flag());
        add(order).read(in);
      }
    }
  }
}

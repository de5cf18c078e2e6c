package io.admatch.core.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.core.Assignment;
import io.admatch.core.Offer;
import org.jspecify.annotations.Nullable;

/**
 * The record of one instance: its orders, the impressions that each holds, and the money earned.
 * Every policy works on a ledger, which carries out the policy's choices.
 */
public final class Ledger {
  /** Is told of each change to an order, so that the change can be saved. */
  public interface Listener {
    default void termsChanged(Order order) {}

    default void held(Order order, byte[] id, double weight, double price, long serial) {}
  }

  /** Keeps orders from impressions because of their assignments that wait for beacons. */
  public interface Gate {
    /**
     * Is asked once for each order that matches an impression, with the impression's key for it.
     */
    boolean admits(int number, double key);

    /** The share of the segment's assignments that a beacon confirms. */
    double shareShown();
  }

  private static final Listener NO_LISTENER = new Listener() {};
  private static final byte[] NO_ID = {};

  // The period's start (inclusive) and end (exclusive), in epoch milliseconds.
  public final long start;
  public final long end;

  public final FlightCounts flights;
  private final Orders orders = new Orders();
  private final OrdersInFlight inFlight = new OrdersInFlight(orders);
  private final Thresholds floors = new Thresholds(orders, Order::floor);

  /** Null as long as every order has been plain and no impression has had candidates. */
  private @Nullable Matcher matcher;

  /** Null unless assignments wait for beacons. */
  private @Nullable Gate gate;

  private Listener listener = NO_LISTENER;
  // The two policy totals leave out what went to reservations, as the policy's guarantee does.
  private double policyValue;
  private double policyPrices;
  private double reservedValue;
  private double reservedPrices;
  private double exchangeValue;
  private double exchangeLost;
  private boolean rosterChanged;

  public Ledger(long start, long end, FlightCounts flights) {
    this.start = start;
    this.end = end;
    this.flights = flights;
  }

  public void listen(Listener listener) {
    this.listener = listener;
  }

  public void setGate(Gate gate) {
    this.gate = gate;
  }

  /** Whether an assignment comes into this ledger only once a beacon has confirmed it. */
  public boolean waitsForBeacons() {
    return gate != null;
  }

  public double shareShown() {
    return gate == null ? 1 : gate.shareShown();
  }

  public Orders orders() {
    return orders;
  }

  public Thresholds floors() {
    return floors.upToDate();
  }

  public OrdersInFlight.Ranking inFlightAt(long timestamp) {
    return inFlight.at(clampToPeriod(timestamp));
  }

  public boolean hasOrdersAt(long timestamp) {
    return inFlight.hasAnyAt(clampToPeriod(timestamp));
  }

  private long clampToPeriod(long timestamp) {
    return Math.max(start, Math.min(timestamp, end - 1));
  }

  /**
   * Finds the orders that may have an impression. The caller must then {@link #assign assign} or
   * {@link #pass pass} the impression.
   */
  public CurrentImpression receive(Offer offer) {
    CurrentImpression impression;
    if (orders.arePlain() && offer.candidateWeights() == null && gate == null) {
      int[] numbers = inFlightAt(offer.timestamp()).numbers;
      impression =
          new CurrentImpression(
              offer, numbers, numbers.length, null, null, MatchingReservations.NONE);
    } else {
      matcher = matcher == null ? new Matcher(orders) : matcher;
      impression = matcher.match(offer, clampToPeriod(offer.timestamp()), gate);
      // The optimum counts slots that a used-up goal has blocked, so the guarantee is void.
      rosterChanged |= matcher.goalTookSlots();
    }
    return impression;
  }

  public void pass(CurrentImpression impression) {
    policyPrices += impression.price;
    exchangeValue += impression.price;
  }

  /**
   * Gives an impression to an order, which disposes of its least holding if it is full. The order
   * must be a reservation with room, or one that the impression {@link CurrentImpression#isGainFor
   * is a gain for}.
   */
  public Assignment assign(Order order, CurrentImpression impression, String impressionId) {
    double weight = impression.weightFor(order);
    Order.FlightLimit goal = order.goal();
    countPrice(order, impression.price);
    return new Assignment(
        order.id,
        order.worthOf(order.keyOf(weight)),
        take(order, goal == null ? null : goal.count(), impressionId, weight, impression.price));
  }

  /** The first half of an assignment, which counts the impression's price among all prices. */
  public void countPrice(Order order, double price) {
    if (order.reservation == null) {
      policyPrices += price;
    } else {
      reservedPrices += price;
    }
  }

  /** Counts a withdrawn assignment's price as if the impression had been passed. */
  public void countAsPassed(double price) {
    exchangeValue += price;
  }

  /** Counts the price of an ad that was shown, and that its order has no room for, as lost. */
  public void lose(double price) {
    exchangeLost += price;
  }

  /**
   * The second half of an assignment, which credits the order. Returns the holding that is
   * replaced, or null if the order had room.
   */
  public Assignment.@Nullable Disposal take(
      Order order, @Nullable FlightCount flight, String impressionId, double weight, double price) {
    double floor = order.floor();
    Assignment.Disposal disposed = null;
    if (order.isFull()) {
      Holdings held = order.holdings();
      exchangeLost += held.priceAt(0);
      disposed =
          new Assignment.Disposal(
              new String(held.idAt(0), UTF_8), held.weightAt(0), order.worthOf(floor));
    } else if (flight != null) {
      flight.credit(end);
    } else if (order.reservation != null) {
      FlightCount sponsorship = flights.latestSponsorshipBefore(order.id, end);
      if (sponsorship != null) {
        sponsorship.credit(end);
      }
    }
    if (!order.keepsHoldings()) {
      order.take(NO_ID, weight, price);
    } else {
      byte[] id = impressionId.getBytes(UTF_8);
      order.take(id, weight, price);
      listener.held(order, id, weight, price, order.served());
    }
    floors.set(order.number, order.floor());
    if (matcher != null) {
      matcher.updateLimit(order);
    }
    double key = order.keyOf(weight);
    if (order.reservation == null) {
      policyValue += order.scale() * (key - floor);
    } else {

      reservedValue += order.worthOf(key);
    }
    return disposed;
  }

  /** Sets a reservation's capacity, which must be at least what it has been credited. */
  public void resize(Order order, int capacity) {
    orders.resize(order, capacity);
    listener.termsChanged(order);
  }

  /** Makes a reservation's further impressions count towards the given flight. */
  public void setGoal(Order order, Order.FlightLimit goal) {
    order.setGoal(goal);
    listener.termsChanged(order);
  }

  /** Sets the time span and targeting of an order, and returns whether either has changed. */
  public boolean setEligibility(Order order, long from, long until, Targeting targeting) {
    if (from == order.from()
        && until == order.until()
        && targeting.conditions().equals(order.targeting().conditions())) {
      return false;
    }
    if (matcher != null) {
      matcher.withdraw(order);
    }
    orders.setEligibility(order, from, until, targeting);
    if (matcher != null) {
      matcher.update(order);
    }
    inFlight.invalidate();
    listener.termsChanged(order);
    return true;
  }

  /** How many impressions in its flight an order matched while it {@link Order#countsMatches}. */
  public long matched(Order order) {
    return order.matched() + (matcher == null ? 0 : matcher.matchesOf(order));
  }

  /** The worth of all holdings. */
  public double value() {
    return policyValue + reservedValue;
  }

  /** The worth of the holdings of the orders that are not reservations. */
  public double policyValue() {
    return policyValue;
  }

  /** The prices of the impressions that no reservation got. */
  public double policyPrices() {
    return policyPrices;
  }

  public double reservedValue() {
    return reservedValue;
  }

  public double reservedPrices() {
    return reservedPrices;
  }

  /** The prices of the impressions passed. */
  public double exchangeValue() {
    return exchangeValue;
  }

  /** The prices of all impressions. */
  public double exchangeOnly() {
    return policyPrices + reservedPrices;
  }

  /** The prices of the impressions disposed of. */
  public double exchangeLost() {
    return exchangeLost;
  }

  /** Whether the eligible orders change within the period. */
  public boolean rosterChanged() {
    return rosterChanged;
  }

  void noteRosterChange(boolean changed) {
    rosterChanged |= changed;
  }

  public void restoreValue(double savedValue, boolean changed) {
    policyValue = savedValue;
    rosterChanged = changed;
  }

  public void restorePrices(double passed, double all, double lost) {
    exchangeValue = passed;
    policyPrices = all;
    exchangeLost = lost;
  }

  public void restoreReserved(double savedValue, double prices) {
    reservedValue = savedValue;
    reservedPrices = prices;
  }
}

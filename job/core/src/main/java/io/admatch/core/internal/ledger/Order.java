package io.admatch.core.internal.ledger;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One order within one instance: its terms, its holdings and its counts. Its rates are fixed when
 * it enters the instance, and so are its capacity and goal unless it is a reservation.
 *
 * <p>Holdings are compared by a <em>key</em>, which is the impression's weight, or its worth if the
 * order has a CPM. A worth is a key times {@link #scale}, and a margin is a difference of keys
 * times the scale. Subtracting worths instead would round differently, and so change recorded
 * decisions.
 */
public final class Order {
  /**
   * Sorts by value per click descending, then CPM descending, then id. Every tie between orders
   * goes to the one that comes first in this ranking.
   */
  public static final Comparator<Order> RANKING =
      (one, other) ->
          one.valuePerClick != other.valuePerClick
              ? Double.compare(other.valuePerClick, one.valuePerClick)
              : one.contractCpm != other.contractCpm
                  ? Double.compare(other.contractCpm, one.contractCpm)
                  : one.id.compareTo(other.id);

  /** Shared by all orders without a holding, since most orders of a large roster never get one. */
  private static final Holdings NO_HOLDINGS = new Holdings(0);

  /** The order's index in its instance. Orders are numbered as they enter, so it never changes. */
  public final int number;

  public final String id;
  public final double valuePerClick;
  public final double contractCpm;

  /** The slots in this period. 0 if a goal leaves none, or a reservation is not yet paced. */
  private int capacity;

  private @Nullable FlightLimit goal;

  /** Null unless the order is a reservation. The policy decides for the other orders. */
  public final @Nullable ReservationTerms reservation;

  // The part of the period in which the order is eligible. It is empty after a pause or removal.
  private long from;
  private long until;

  private Targeting targeting = Targeting.NONE;
  private Holdings holdings = NO_HOLDINGS;
  private long served;
  private long matched;
  private double heldKeys;

  public Order(
      int number,
      String id,
      double valuePerClick,
      double contractCpm,
      int capacity,
      @Nullable FlightLimit goal,
      @Nullable ReservationTerms reservation) {
    this.number = number;
    this.id = id;
    this.valuePerClick = valuePerClick;
    this.contractCpm = contractCpm;
    this.capacity = capacity;
    this.goal = goal;
    this.reservation = reservation;
  }

  public @Nullable FlightLimit goal() {
    return goal;
  }

  void setGoal(FlightLimit newGoal) {
    goal = newGoal;
  }

  public int capacity() {
    return capacity;
  }

  void resize(int newCapacity) {
    capacity = newCapacity;
  }

  public double keyOf(double weight) {
    return contractCpm == 0 ? weight : valuePerClick * weight + contractCpm / 1000;
  }

  public double scale() {
    return contractCpm == 0 ? valuePerClick : 1;
  }

  public double worthOf(double key) {
    return scale() * key;
  }

  public boolean isBefore(Order other) {
    return RANKING.compare(this, other) < 0;
  }

  /** Whether the order pays by the click alone, and has no targeting, goal or reservation. */
  public boolean isPlain() {
    return contractCpm == 0 && !countsMatches();
  }

  /** Whether the order pays nothing by the click, so that all impressions have one worth to it. */
  public boolean isFlat() {
    return valuePerClick == 0;
  }

  /** Whether the order can dispose of an impression. One that cannot only counts its holdings. */
  boolean keepsHoldings() {
    return !isFlat() && reservation == null;
  }

  public boolean countsMatches() {
    return goal != null || !targeting.isEmpty() || reservation != null;
  }

  public long from() {
    return from;
  }

  public long until() {
    return until;
  }

  boolean isInFlightAt(long time) {
    return from <= time && time < until;
  }

  public Targeting targeting() {
    return targeting;
  }

  void setEligibility(long newFrom, long newUntil, Targeting newTargeting) {
    from = newFrom;
    until = newUntil;
    targeting = newTargeting;
  }

  /** The order's holdings, which are empty unless it {@link #keepsHoldings keeps them}. */
  public Holdings holdings() {
    return holdings;
  }

  /** How many impressions the order has taken. One that waits for its beacon is not taken yet. */
  public long served() {
    return served;
  }

  public int credited() {
    return (int) Math.min(served, capacity);
  }

  /** The sum of the keys of the impressions that the order is credited. */
  public double heldKeys() {
    return heldKeys;
  }

  long matched() {
    return matched;
  }

  void addMatches(long count) {
    matched += count;
  }

  public boolean isFull() {
    return capacity > 0 && served >= capacity;
  }

  /** The least key held once the order is full, or else 0. It is always 0 for a reservation. */
  public double floor() {
    return !isFull() || reservation != null ? 0 : isFlat() ? keyOf(0) : holdings.keyAt(0);
  }

  /** Whether an impression that the order took, as the one with this serial, is still credited. */
  public boolean stillHolds(double weight, long serial) {
    return holdings.size() == 0
        || keyOf(weight) > holdings.keyAt(0)
        || (keyOf(weight) == holdings.keyAt(0) && serial >= holdings.serialAt(0));
  }

  /** Takes an impression, which replaces the least holding if the order is full. */
  public void take(byte[] impressionId, double weight, double price) {
    heldKeys += keyOf(weight) - floor();
    hold(impressionId, weight, price, ++served);
  }

  /** Restores a holding. The serial breaks ties by age. */
  public void restoreHolding(byte[] impressionId, double weight, double price, long serial) {
    heldKeys += keyOf(weight) - (holdings.size() == capacity ? holdings.keyAt(0) : 0);
    served = Math.max(served, serial);
    hold(impressionId, weight, price, serial);
  }

  private void hold(byte[] impressionId, double weight, double price, long serial) {
    if (keepsHoldings()) {
      holdings = holdings == NO_HOLDINGS ? new Holdings(capacity) : holdings;
      holdings.add(impressionId, keyOf(weight), weight, price, serial);
    }
  }

  /**
   * Restores the saved totals. Summing the restored holdings instead would add them in another
   * sequence, and so round differently.
   */
  public void restoreTotals(long savedServed, double savedKeys) {
    served = savedServed;
    heldKeys = savedKeys;
  }

  public void restoreMatched(long count) {
    matched = count;
  }

  /**
   * An order's goal over its flight, with the count of what it has been credited towards the goal.
   *
   * @param limit the flight capacity at the time when the order took up this flight in the period
   */
  public record FlightLimit(FlightCount count, long limit) {}
}

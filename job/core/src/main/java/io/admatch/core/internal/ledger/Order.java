package io.admatch.core.internal.ledger;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One advertiser's place in an instance. Its rates are fixed on entry, and so are its capacity and
 * goal unless it is a reservation.
 *
 * <p>Its holdings are ordered by a <em>key</em>: the weight, or the worth if it has a contract CPM.
 * A margin is a difference of keys times {@link #scale}. Subtracting worths instead would round
 * differently, and so change recorded decisions.
 */
public final class Order {
  /**
   * Value per click and CPM descending, then id. Every tie between advertisers goes to the earlier.
   */
  public static final Comparator<Order> RANKING =
      (one, other) ->
          one.valuePerClick != other.valuePerClick
              ? Double.compare(other.valuePerClick, one.valuePerClick)
              : one.contractCpm != other.contractCpm
                  ? Double.compare(other.contractCpm, one.contractCpm)
                  : one.id.compareTo(other.id);

  /** Stands in until the first holding, since most advertisers of a long tail never have one. */
  private static final Holdings NOTHING = new Holdings(0);

  /** Counts orders in order of entry, so it never changes. */
  public final int number;

  public final String id;
  public final double valuePerClick;
  public final double contractCpm;

  /** 0 only where a flight has nothing left for this period. */
  private int capacity;

  private @Nullable FlightLimit goal;

  /** Null for one that the policy decides for. */
  public final @Nullable ReservationTerms reserved;

  // The part of the period in which it is eligible; empty once paused or removed.
  private long from;
  private long until;

  private Targeting targeting = Targeting.NONE;
  private Holdings holdings = NOTHING;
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
      @Nullable ReservationTerms reserved) {
    this.number = number;
    this.id = id;
    this.valuePerClick = valuePerClick;
    this.contractCpm = contractCpm;
    this.capacity = capacity;
    this.goal = goal;
    this.reserved = reserved;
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

  /** Whether it pays by the click alone, for any impression and afresh in each period. */
  public boolean isPlain() {
    return contractCpm == 0 && !countsMatches();
  }

  /** Whether it pays by CPM alone, so that all impressions are alike to it. */
  public boolean isFlat() {
    return valuePerClick == 0;
  }

  /** Whether it can give an impression up. If not, it only counts them. */
  boolean keepsHoldings() {
    return !isFlat() && reserved == null;
  }

  public boolean countsMatches() {
    return goal != null || !targeting.isEmpty() || reserved != null;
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

  /** Empty unless it {@link #keepsHoldings keeps them}. */
  public Holdings holdings() {
    return holdings;
  }

  public long served() {
    return served;
  }

  public int credited() {
    return (int) Math.min(served, capacity);
  }

  /** The sum of the keys of all that it is credited. */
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

  /** The least key held once the order is full, else 0. A reservation never has one. */
  public double floor() {
    return !isFull() || reserved != null ? 0 : isFlat() ? keyOf(0) : holdings.keyAt(0);
  }

  /** Takes an impression, in place of the least if full. */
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
      holdings = holdings == NOTHING ? new Holdings(capacity) : holdings;
      holdings.add(impressionId, keyOf(weight), weight, price, serial);
    }
  }

  /** Adding up the holdings in another order would round differently. */
  public void restoreTotals(long savedServed, double savedKeys) {
    served = savedServed;
    heldKeys = savedKeys;
  }

  public void restoreMatched(long count) {
    matched = count;
  }
}

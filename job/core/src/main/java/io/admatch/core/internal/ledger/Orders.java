package io.admatch.core.internal.ledger;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All the orders of an instance. An order that is removed from the roster stays here until the
 * period ends, because it still pays for its holdings.
 */
public final class Orders {
  private final List<Order> byNumber = new ArrayList<>();
  private int notPlain;
  private int targeted;
  private int reserved;
  private long slots;
  private int smallestCapacity = Integer.MAX_VALUE;
  private boolean hasOneWithoutSlots;

  // These views are updated only when they are needed, which in a thin segment is often never.
  private final List<Order> ranked = new ArrayList<>(0);
  private final Map<String, Order> byId = new HashMap<>();
  private final Rates rates = new Rates();

  public int size() {
    return byNumber.size();
  }

  public Order get(int number) {
    return byNumber.get(number);
  }

  /** All orders, by number. */
  public List<Order> all() {
    return byNumber;
  }

  /** All orders, sorted by {@link Order#RANKING}. */
  public List<Order> ranked() {
    if (ranked.size() < size()) {
      ranked.addAll(byNumber.subList(ranked.size(), size()));
      ranked.sort(Order.RANKING);
    }
    return ranked;
  }

  @Nullable Order find(String id) {
    while (byId.size() < size()) {
      Order next = get(byId.size());
      byId.put(next.id, next);
    }
    return byId.get(id);
  }

  public Rates rates() {
    while (rates.size() < size()) {
      rates.add(get(rates.size()));
    }
    return rates;
  }

  /** Whether every order is {@link Order#isPlain plain}. */
  public boolean arePlain() {
    return notPlain == 0;
  }

  boolean haveTargeting() {
    return targeted > 0;
  }

  public long slots() {
    return slots;
  }

  public boolean haveReservations() {
    return reserved > 0;
  }

  /** The smallest capacity above 0 among the orders that are not reservations, or else 1. */
  public int smallestCapacity() {
    return smallestCapacity == Integer.MAX_VALUE ? 1 : smallestCapacity;
  }

  public boolean hasOneWithoutSlots() {
    return hasOneWithoutSlots;
  }

  /** Adds an order that is not yet eligible at any time. */
  public Order open(
      String id,
      double valuePerClick,
      double contractCpm,
      int capacity,
      Order.@Nullable FlightLimit goal,
      @Nullable ReservationTerms reservation) {
    Order order = new Order(size(), id, valuePerClick, contractCpm, capacity, goal, reservation);
    byNumber.add(order);
    count(order, 1);
    slots += capacity;
    if (reservation != null) {
      reserved++;
    } else if (capacity == 0) {
      hasOneWithoutSlots = true;
    } else {
      smallestCapacity = Math.min(smallestCapacity, capacity);
    }
    return order;
  }

  void resize(Order order, int capacity) {
    slots += capacity - order.capacity();
    order.resize(capacity);
    rates.update(order);
  }

  void setEligibility(Order order, long from, long until, Targeting targeting) {
    count(order, -1);
    order.setEligibility(from, until, targeting);
    count(order, 1);
  }

  private void count(Order order, int step) {
    notPlain += order.isPlain() ? 0 : step;
    targeted += order.targeting().isEmpty() ? 0 : step;
  }
}

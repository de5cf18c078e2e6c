package io.admatch.core.internal.ledger;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds the orders that are in flight at a given time. The last answer is cached for the time span
 * in which no flight starts or ends.
 */
public final class OrdersInFlight {
  /**
   * The orders in flight that are not reservations, sorted by {@link Order#RANKING}, and their
   * numbers. A new answer is always a new object, so a caller can detect a change by identity.
   */
  public static final class Ranking {
    public final Order[] orders;
    final int[] numbers;

    private Ranking(List<Order> ranked) {
      orders = ranked.toArray(Order[]::new);
      numbers = ranked.stream().mapToInt(order -> order.number).toArray();
    }
  }

  private static final Ranking EMPTY = new Ranking(List.of());

  private final Orders orders;
  private Ranking ranking = EMPTY;
  private long rankingFrom;
  private long rankingUntil;

  /** Whether any order, including a reservation, is in flight in the cached time span. */
  private boolean hasAny;

  /** The number of the order that was last found in flight, and most likely still is. */
  private int lastFoundInFlight;

  OrdersInFlight(Orders orders) {
    this.orders = orders;
  }

  void invalidate() {
    rankingUntil = rankingFrom;
  }

  /** The orders in flight at a time. A time outside the cached span costs a scan of all orders. */
  Ranking at(long time) {
    if (time < rankingFrom || time >= rankingUntil) {
      rankingFrom = Long.MIN_VALUE;
      rankingUntil = Long.MAX_VALUE;
      hasAny = false;
      List<Order> inFlight = new ArrayList<>();
      for (Order order : orders.ranked()) {
        narrow(order.from(), time);
        narrow(order.until(), time);
        hasAny |= order.isInFlightAt(time);
        if (order.reservation == null && order.isInFlightAt(time)) {
          inFlight.add(order);
        }
      }
      ranking = new Ranking(inFlight);
    }
    return ranking;
  }

  private void narrow(long edge, long time) {
    if (edge <= time) {
      rankingFrom = Math.max(rankingFrom, edge);
    } else {
      rankingUntil = Math.min(rankingUntil, edge);
    }
  }

  boolean hasAnyAt(long time) {
    if (time >= rankingFrom && time < rankingUntil) {
      return hasAny;
    }
    for (int tried = 0; tried < orders.size(); tried++) {
      if (orders.get(lastFoundInFlight).isInFlightAt(time)) {
        return true;
      }
      lastFoundInFlight = (lastFoundInFlight + 1) % orders.size();
    }
    at(time);
    return hasAny;
  }
}

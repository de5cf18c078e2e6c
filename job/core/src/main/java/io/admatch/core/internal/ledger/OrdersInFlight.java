package io.admatch.core.internal.ledger;

import java.util.ArrayList;
import java.util.List;

/** Which orders are in flight at a time. Each answer is kept for the span in which it holds. */
public final class OrdersInFlight {
  /**
   * Those that the policy decides for, in {@link Order#RANKING}, and their numbers. Another answer
   * is another object.
   */
  public static final class Ranking {
    public final Order[] orders;
    final int[] numbers;

    private Ranking(List<Order> ranked) {
      orders = ranked.toArray(Order[]::new);
      numbers = ranked.stream().mapToInt(order -> order.number).toArray();
    }
  }

  private static final Ranking NOBODY = new Ranking(List.of());

  private final Orders orders;
  private Ranking ranking = NOBODY;
  private long rankingFrom;
  private long rankingUntil;

  /** Whether anybody is in flight in that span, be it a reservation. */
  private boolean hasAny;

  /** One that was in flight when last asked, and most likely still is. */
  private int witness;

  OrdersInFlight(Orders orders) {
    this.orders = orders;
  }

  void forget() {
    rankingUntil = rankingFrom;
  }

  /** This costs as much as the roster is long, each time a flight's edge is crossed. */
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
        if (order.reserved == null && order.isInFlightAt(time)) {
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
      if (orders.get(witness).isInFlightAt(time)) {
        return true;
      }
      witness = (witness + 1) % orders.size();
    }
    at(time);
    return hasAny;
  }
}

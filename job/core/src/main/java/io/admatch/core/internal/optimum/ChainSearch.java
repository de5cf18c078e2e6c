package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.GainsByOrder;
import io.admatch.core.internal.ledger.Rates;
import java.util.Arrays;

/**
 * Finds the cheapest way to fit an arriving impression into the best allocation. That is a
 * <em>chain</em>: the impression goes to one order, which passes one of its own on to another, and
 * so on until an order has room or the exchange is reached. The search is Dijkstra's method on the
 * losses net of slot prices. Ties go to an order with room, and then to the lower number.
 *
 * <p>Few orders are nearer than the chain's end, so the search first looks only within a radius
 * taken from recent chains. The radius changes the cost of the search and never its answer.
 */
final class ChainSearch {
  /**
   * Marks the first order of a chain, which gets the arriving impression and has no predecessor.
   */
  static final int ARRIVAL = -1;

  /** The distance of a settled order. It is below all others, so no step to that order is taken. */
  private static final double SETTLED = Double.NEGATIVE_INFINITY;

  private static final double RADIUS_PER_LOSS = 3;
  private static final double RADIUS_DECAY = 0.97;

  private final Allotment[] allotments;
  private final double[] prices;
  private final int exchange;
  private double radius;

  // By order number.
  private final double[] gains;
  private final double[] distances;
  private final int[] via;

  /** The orders within the radius that are not settled. */
  private final int[] frontier;

  private int reached;

  // The settled orders and their distances, in the sequence in which they were settled.
  private final int[] settled;
  private final double[] settledAt;
  private int settledCount;

  /** Creates a search. The prices have one more entry than the allotments, for the exchange. */
  ChainSearch(Allotment[] allotments, double[] prices) {
    this.allotments = allotments;
    this.prices = prices;
    exchange = allotments.length;
    gains = new double[prices.length];
    distances = new double[prices.length];
    via = new int[prices.length];
    frontier = new int[prices.length];
    settled = new int[prices.length];
    settledAt = new double[prices.length];
  }

  /**
   * Returns the order at which the cheapest chain ends, and raises the slot prices of the orders
   * that were nearer.
   *
   * @param surplus the arriving impression's largest gain − slot price over all orders
   */
  int find(GainsByOrder arrival, double surplus) {
    Arrays.fill(gains, 0, exchange, Rates.NO_GAIN);
    for (int index = 0; index < arrival.size(); index++) {
      gains[arrival.number(index)] = arrival.gain(index);
    }
    double nextRadius = RADIUS_DECAY * radius;
    int end = findWithinRadius(arrival, surplus);
    if (end < 0) {
      radius = Double.POSITIVE_INFINITY;
      end = findWithinRadius(arrival, surplus);
    }
    for (int i = 0; i < settledCount; i++) {
      prices[settled[i]] += distances[end] - settledAt[i];
    }
    radius = Math.max(Math.max(nextRadius, Double.MIN_NORMAL), RADIUS_PER_LOSS * distances[end]);
    return end;
  }

  /** The order from which the chain moves an impression to this one. */
  int before(int order) {
    return via[order];
  }

  double lossAt(int end) {
    return distances[end];
  }

  /** Returns the order at which the cheapest chain ends, or -1 if that is beyond the radius. */
  private int findWithinRadius(GainsByOrder arrival, double surplus) {
    reached = 0;
    settledCount = 0;
    Arrays.fill(distances, radius);
    for (int index = 0; index < arrival.size(); index++) {
      reachDirectly(arrival.number(index), surplus);
    }
    reachDirectly(exchange, surplus);
    while (reached > 0) {
      int next = takeNearest();
      if (via[next] != ARRIVAL && allotments[via[next]].refresh(next)) {
        reachDirectly(next, surplus);
        for (int i = 0; i < settledCount; i++) {
          int from = settled[i];
          reach(
              next,
              from,
              settledAt[i],
              allotments[from].leastLosses()[next] - prices[from] + prices[next]);
        }
      } else if (hasRoom(next)) {
        return next;
      } else {
        settle(next);
      }
    }
    return -1;
  }

  private void reachDirectly(int order, double surplus) {
    distances[order] = radius;
    reach(order, ARRIVAL, 0, surplus - (gains[order] - prices[order]));
  }

  private void settle(int from) {
    double start = distances[from];
    double price = prices[from];
    settled[settledCount] = from;
    settledAt[settledCount++] = start;
    distances[from] = SETTLED;
    Allotment allotment = allotments[from];
    double[] losses = allotment.leastLosses();
    for (int to = 0; to < losses.length; to++) {
      double step = losses[to] - price + prices[to];
      if (start + step < distances[to]) {
        // Refresh now if that is cheap. Doing it later costs a look at every settled order.
        boolean wasBound = allotment.hasFew() && allotment.refresh(to);
        reach(to, from, start, wasBound ? losses[to] - price + prices[to] : step);
      }
    }
  }

  private void reach(int to, int from, double start, double step) {
    // Rounding can make a step slightly negative.
    double distance = start + (step > 0 ? step : 0);
    if (distance < distances[to]) {
      if (distances[to] == radius) {
        frontier[reached++] = to;
      }
      distances[to] = distance;
      via[to] = from;
    }
  }

  private int takeNearest() {
    int index = 0;
    double least = distances[frontier[0]];
    for (int i = 1; i < reached; i++) {
      double distance = distances[frontier[i]];
      if (distance < least || (distance == least && winsTie(frontier[i], frontier[index]))) {
        index = i;
        least = distance;
      }
    }
    int nearest = frontier[index];
    frontier[index] = frontier[--reached];
    return nearest;
  }

  private boolean winsTie(int one, int other) {
    return hasRoom(one) == hasRoom(other) ? one < other : hasRoom(one);
  }

  private boolean hasRoom(int order) {
    return order == exchange || allotments[order].hasRoom();
  }
}

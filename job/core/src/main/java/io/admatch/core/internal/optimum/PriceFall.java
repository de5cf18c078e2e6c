package io.admatch.core.internal.optimum;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;

/**
 * Fits newly joined orders into a best allocation, without offering its impressions again.
 *
 * <p>A joiner starts at the slot price at which no impression prefers it. Then all prices fall as
 * far as they can while every impression still lies where it is best off, which is a search for
 * shortest paths. A joiner that still has both room and a price above 0 is at the end of such a
 * path, and the path's first order now has a price of 0. Each order on the path passes one
 * impression on towards the joiner, and the prices fall again.
 */
final class PriceFall {
  private final Allotment[] allotments;
  private final double[] prices;

  // By order number.
  private final double[] falls;
  private final int[] via;
  private final boolean[] settled;

  PriceFall(Allotment[] allotments, double[] prices) {
    this.allotments = allotments;
    this.prices = prices;
    falls = new double[allotments.length];
    via = new int[allotments.length];
    settled = new boolean[allotments.length];
  }

  /**
   * Lowers prices and moves impressions until no order has both room and a price above 0.
   *
   * @param pull moves impressions along the path to a joiner, given each order's predecessor
   */
  void settle(int firstJoiner, BiConsumer<Integer, IntUnaryOperator> pull) {
    for (int from = 0; from < firstJoiner; from++) {
      double[] losses = allotments[from].leastLosses();
      for (int joiner = firstJoiner; joiner < losses.length - 1; joiner++) {
        prices[joiner] = Math.max(prices[joiner], prices[from] - losses[joiner]);
      }
    }
    fall();
    for (int joiner = firstJoiner; joiner < allotments.length; joiner++) {
      while (allotments[joiner].hasRoom() && prices[joiner] > 0) {
        pull.accept(joiner, order -> via[order]);
        fall();
      }
    }
  }

  private void fall() {
    System.arraycopy(prices, 0, falls, 0, falls.length);
    Arrays.fill(via, ChainSearch.ARRIVAL);
    Arrays.fill(settled, false);
    for (int from = nearest(); from >= 0; from = nearest()) {
      settled[from] = true;
      double[] losses = allotments[from].leastLosses();
      for (int to = 0; to < losses.length - 1; to++) {
        if (!settled[to] && fallVia(from, to, losses[to]) < falls[to]) {
          allotments[from].refresh(to);
          if (fallVia(from, to, losses[to]) < falls[to]) {
            falls[to] = fallVia(from, to, losses[to]);
            via[to] = from;
          }
        }
      }
    }
    Arrays.setAll(falls, order -> prices[order] - falls[order]);
    System.arraycopy(falls, 0, prices, 0, falls.length);
  }

  private double fallVia(int from, int to, double loss) {
    // Rounding can make a step slightly negative.
    return falls[from] + Math.max(0, loss - prices[from] + prices[to]);
  }

  private int nearest() {
    int nearest = -1;
    for (int order = 0; order < falls.length; order++) {
      if (!settled[order] && (nearest < 0 || falls[order] < falls[nearest])) {
        nearest = order;
      }
    }
    return nearest;
  }
}

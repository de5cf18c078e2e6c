package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.Order;
import java.util.function.DoubleUnaryOperator;

/**
 * Finds what a slot of each order is worth if a {@link Forecast} comes true.
 *
 * <p>At the right prices, each order keeps the holdings that are worth more than its price, and
 * fills its other slots with the next heaviest band of the coming traffic. Let v[a] be the value
 * per click of the a-th order, and cut[a] the weight at which its band meets the next order's. An
 * impression of that weight gains equally with both, so price[a+1] = price[a] − (v[a] − v[a+1]) ×
 * cut[a]. The price after the last order is 0. The first price thus fixes all the others, and
 * bisection finds it.
 */
final class SlotPrices {
  private static final int BISECTIONS = 24;

  private SlotPrices() {}

  /**
   * Returns a slot price for each of the orders, which must be sorted by {@link Order#RANKING}.
   *
   * @param weightAtRank the weights of the coming impressions, heaviest first, and 0 past the last
   */
  static double[] solve(Order[] orders, Advice.Held holdings, DoubleUnaryOperator weightAtRank) {
    double[] prices = new double[orders.length];
    double low = 0;
    double high = orders[0].valuePerClick * weightAtRank.applyAsDouble(0);
    for (int step = 0; step < BISECTIONS; step++) {
      prices[0] = (low + high) / 2;
      if (fillIn(prices, orders, holdings, weightAtRank) > 0) {
        high = prices[0];
      } else {
        low = prices[0];
      }
    }
    prices[0] = low;
    fillIn(prices, orders, holdings, weightAtRank);
    return prices;
  }

  /** Derives the other prices from the first, and returns the price after the last order. */
  private static double fillIn(
      double[] prices, Order[] orders, Advice.Held holdings, DoubleUnaryOperator weightAtRank) {
    double price = prices[0];
    double rank = 0;
    for (int a = 0; a < orders.length; a++) {
      prices[a] = Math.max(0, price);
      double value = orders[a].valuePerClick;
      rank += orders[a].capacity() - holdings.keysOf(orders[a]).countAbove(prices[a] / value);
      double nextValue = a + 1 < orders.length ? orders[a + 1].valuePerClick : 0;
      price -= (value - nextValue) * weightAtRank.applyAsDouble(rank);
    }
    return price;
  }
}

package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Orders;
import java.util.List;

/**
 * The optimum of plain input, which pairs the slots with the highest value per click with the
 * heaviest weights.
 */
final class SortedPairing {
  private SortedPairing() {}

  /**
   * The optimum's value. It is summed by parts: each drop in value per click from one order to the
   * next is multiplied by the weights in all the slots above the drop.
   */
  static double value(List<Order> ranked, HeaviestWeights weights) {
    double total = 0;
    long slots = 0;
    double sum = 0;
    for (int i = 0; i < ranked.size(); i++) {
      // Once the slots outnumber the weights, the sum stays the same.
      boolean more = slots < weights.size();
      slots += ranked.get(i).capacity();
      sum = more ? weights.sumOfGreatest(slots) : sum;
      total += stepDown(ranked, i) * sum;
    }
    return total;
  }

  /**
   * The optimum's slot prices, by order number. They make two neighbours in the ranking gain
   * equally from the heaviest weight that is left after the higher one's slots are filled.
   */
  static double[] slotPrices(Orders orders, HeaviestWeights weights) {
    List<Order> ranked = orders.ranked();
    double[] prices = new double[ranked.size()];
    long slots = orders.slots();
    double price = 0;
    for (int i = ranked.size() - 1; i >= 0; i--) {
      price += stepDown(ranked, i) * weights.at(slots);
      prices[ranked.get(i).number] = price;
      slots -= ranked.get(i).capacity();
    }
    return prices;
  }

  private static double stepDown(List<Order> ranked, int i) {
    return ranked.get(i).valuePerClick
        - (i + 1 < ranked.size() ? ranked.get(i + 1).valuePerClick : 0);
  }
}

package io.admatch.core.internal.ledger;

import java.util.Arrays;

/** What each order pays, in one array by order number, so that a scan stays in the cache. */
public final class Rates {
  /** The gain for an order that may not have an impression. */
  public static final double NO_GAIN = Double.NEGATIVE_INFINITY;

  /** Two entries for each order: what it pays for a unit of weight, and for an impression. */
  private double[] rates = {};

  private int size;

  int size() {
    return size;
  }

  void add(Order order) {
    if (2 * size == rates.length) {
      rates = Arrays.copyOf(rates, Math.max(16, 2 * rates.length));
    }
    size++;
    update(order);
  }

  /** Adds the next order with the rates of its terms, even if it has no slots. */
  public void addAsListed(Order order) {
    add(order);
    rates[2 * order.number + 1] = order.contractCpm / 1000;
  }

  void update(Order order) {
    if (order.number < size) {
      rates[2 * order.number] = order.valuePerClick;
      rates[2 * order.number + 1] = order.capacity() == 0 ? NO_GAIN : order.contractCpm / 1000;
    }
  }

  /** Returns a copy that later changes to the orders do not affect. */
  public Rates copy() {
    Rates copy = new Rates();
    copy.rates = rates.clone();
    copy.size = size;
    return copy;
  }

  /** The impression's worth to an order less its price, or {@link #NO_GAIN} without a match. */
  public double gain(MatchedImpression impression, int number) {
    double weight = impression.weightFor(number);
    return weight < 0 ? NO_GAIN : gain(number, weight, impression.price);
  }

  public double gain(int number, double weight, double price) {
    return rates[2 * number] * weight + rates[2 * number + 1] - price;
  }
}

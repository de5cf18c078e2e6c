package io.admatch.core.internal.ledger;

import java.util.Arrays;

/**
 * What one impression gains (worth − price) with each order that it matches, by rising order
 * number. Each call of {@link #of} overwrites the contents, to avoid an allocation per impression.
 */
public final class GainsByOrder {
  private final Rates rates;
  private final int orders;
  private final int[] numbers;
  private final double[] gains;
  private int size;

  /** Creates a buffer for impressions that are matched against the given number of orders. */
  public GainsByOrder(Rates rates, int orders) {
    this.rates = rates;
    this.orders = orders;
    numbers = new int[orders];
    gains = new double[orders];
  }

  public GainsByOrder of(MatchedImpression impression) {
    size = impression.unpack(orders, numbers);
    for (int index = 0; index < size; index++) {
      gains[index] = rates.gain(numbers[index], impression.weightAt(index), impression.price);
    }
    return this;
  }

  public int orders() {
    return orders;
  }

  public int size() {
    return size;
  }

  public int number(int index) {
    return numbers[index];
  }

  public double gain(int index) {
    return gains[index];
  }

  public double greatest() {
    return Arrays.stream(gains, 0, size).max().orElse(0);
  }

  /** The largest gain − slot price over the impression's orders, or 0 if none is positive. */
  public double surplus(double[] prices) {
    double surplus = 0;
    for (int index = 0; index < size; index++) {
      double beyond = gains[index] - prices[numbers[index]];
      surplus = beyond > surplus ? beyond : surplus;
    }
    return surplus;
  }
}

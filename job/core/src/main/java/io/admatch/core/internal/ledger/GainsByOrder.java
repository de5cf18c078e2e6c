package io.admatch.core.internal.ledger;

import java.util.Arrays;

/**
 * What one impression gains with each order that it matches, by rising number. Used again and
 * again.
 */
public final class GainsByOrder {
  private final Rates rates;
  private final int orders;
  private final int[] numbers;
  private final double[] gains;
  private int size;

  /** For impressions that know of so many orders. */
  public GainsByOrder(Rates rates, int orders) {
    this.rates = rates;
    this.orders = orders;
    numbers = new int[orders];
    gains = new double[orders];
  }

  public GainsByOrder of(MatchedImpression match) {
    size = match.unpack(orders, numbers);
    for (int index = 0; index < size; index++) {
      gains[index] = rates.gain(numbers[index], match.weightAt(index), match.price);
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

  /** The most that it gains anywhere beyond the slot price, or 0. */
  public double surplus(double[] prices) {
    double surplus = 0;
    for (int index = 0; index < size; index++) {
      double beyond = gains[index] - prices[numbers[index]];
      surplus = beyond > surplus ? beyond : surplus;
    }
    return surplus;
  }
}

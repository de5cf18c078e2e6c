package io.admatch.core.internal.ledger;

import java.util.Arrays;

/**
 * What one impression gains with each account that it matches, by rising number. Used again and
 * again.
 */
public final class Gains {
  private final Rates rates;
  private final int accounts;
  private final int[] numbers;
  private final double[] gains;
  private int size;

  /** For impressions that know of so many accounts. */
  public Gains(Rates rates, int accounts) {
    this.rates = rates;
    this.accounts = accounts;
    numbers = new int[accounts];
    gains = new double[accounts];
  }

  public Gains of(Match match) {
    size = match.unpack(accounts, numbers);
    for (int index = 0; index < size; index++) {
      gains[index] = rates.gain(numbers[index], match.weightAt(index), match.price);
    }
    return this;
  }

  public int accounts() {
    return accounts;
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

package io.admatch.core.internal.ledger;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A threshold key for each account, by number. Each sits beside its account's scale, so that a scan
 * touches a few cache lines rather than an object each.
 */
public final class Thresholds {
  private final Accounts accounts;
  private final ToDoubleFunction<Account> initial;
  private double[] pairs = {};
  private int size;

  public Thresholds(Accounts accounts, ToDoubleFunction<Account> initial) {
    this.accounts = accounts;
    this.initial = initial;
  }

  /** Gives the accounts that have joined their thresholds. */
  public Thresholds upToDate() {
    if (pairs.length < 2 * accounts.size()) {
      pairs = Arrays.copyOf(pairs, 2 * Math.max(accounts.size(), size + size / 2));
    }
    for (; size < accounts.size(); size++) {
      pairs[2 * size] = accounts.get(size).scale();
      pairs[2 * size + 1] = initial.applyAsDouble(accounts.get(size));
    }
    return this;
  }

  public double get(int number) {
    return pairs[2 * number + 1];
  }

  public void set(int number, double threshold) {
    if (number < size) {
      pairs[2 * number + 1] = threshold;
    }
  }

  public double scale(int number) {
    return pairs[2 * number];
  }

  public double margin(int number, double key) {
    return scale(number) * (key - get(number));
  }

  /** The first account with the largest margin, or null if no margin is above the price. */
  public @Nullable Account best(Lot lot) {
    int best = -1;
    double bestKey = 0;
    double bestMargin = -1;
    for (int index = 0; index < lot.size(); index++) {
      int number = lot.number(index);
      double key = lot.key(index);
      double margin = margin(number, key);
      if (margin >= bestMargin
          && key > get(number)
          && (margin > bestMargin || accounts.get(number).isBefore(accounts.get(best)))) {
        best = number;
        bestKey = key;
        bestMargin = margin;
      }
    }
    return best >= 0 && lot.beats(bestKey, get(best), scale(best)) ? accounts.get(best) : null;
  }
}

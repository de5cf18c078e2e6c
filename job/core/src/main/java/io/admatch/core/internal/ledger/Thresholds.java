package io.admatch.core.internal.ledger;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * A threshold key for each eligible account, by position. The numbers sit side by side so that the
 * scan of all advertisers touches a few cache lines rather than an object each.
 */
public final class Thresholds {
  private final double[] scales;
  private final double[] thresholds;

  public Thresholds(Account[] accounts, ToDoubleFunction<Account> threshold) {
    scales = Arrays.stream(accounts).mapToDouble(Account::scale).toArray();
    thresholds = Arrays.stream(accounts).mapToDouble(threshold).toArray();
  }

  public double get(int position) {
    return thresholds[position];
  }

  public void set(int position, double threshold) {
    thresholds[position] = threshold;
  }

  public double scale(int position) {
    return scales[position];
  }

  public double margin(int position, double key) {
    return scales[position] * (key - thresholds[position]);
  }

  /** The first position with the largest margin, or -1 if no margin is above the price. */
  public int best(Lot lot) {
    int best = -1;
    double bestMargin = -1;
    for (int position = 0; position < thresholds.length; position++) {
      double key = lot.key(position);
      if (key > thresholds[position] && margin(position, key) > bestMargin) {
        best = position;
        bestMargin = margin(position, key);
      }
    }
    return best >= 0 && lot.beats(lot.key(best), thresholds[best], scales[best]) ? best : -1;
  }
}

package io.admatch.core;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * A threshold weight for each eligible account, by position. The numbers sit side by side so that
 * the scan of all advertisers touches a few cache lines rather than an object each.
 */
final class Thresholds {
  private final double[] values;
  private final double[] thresholds;

  Thresholds(Account[] accounts, ToDoubleFunction<Account> threshold) {
    values = Arrays.stream(accounts).mapToDouble(account -> account.valuePerClick).toArray();
    thresholds = Arrays.stream(accounts).mapToDouble(threshold).toArray();
  }

  double get(int position) {
    return thresholds[position];
  }

  void set(int position, double threshold) {
    thresholds[position] = threshold;
  }

  double valuePerClick(int position) {
    return values[position];
  }

  double margin(int position, double weight) {
    return values[position] * (weight - thresholds[position]);
  }

  /** The first position with the largest margin among thresholds below the weight, or -1. */
  int best(double weight) {
    int best = -1;
    double bestMargin = -1;
    for (int position = 0; position < thresholds.length; position++) {
      if (weight > thresholds[position] && margin(position, weight) > bestMargin) {
        best = position;
        bestMargin = margin(position, weight);
      }
    }
    return best;
  }
}

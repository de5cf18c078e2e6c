package io.admatch.core.internal.ledger;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * For each order, the {@linkplain Order key} that an impression must exceed, such as the order's
 * floor. Each threshold sits beside its order's scale in one array, so that a scan touches a few
 * cache lines rather than an object for each order.
 */
public final class Thresholds {
  private final Orders orders;
  private final ToDoubleFunction<Order> initial;
  private double[] pairs = {};
  private int size;

  public Thresholds(Orders orders, ToDoubleFunction<Order> initial) {
    this.orders = orders;
    this.initial = initial;
  }

  /** Adds the initial thresholds of the orders that have joined since the last call. */
  public Thresholds upToDate() {
    if (pairs.length < 2 * orders.size()) {
      pairs = Arrays.copyOf(pairs, 2 * Math.max(orders.size(), size + size / 2));
    }
    for (; size < orders.size(); size++) {
      pairs[2 * size] = orders.get(size).scale();
      pairs[2 * size + 1] = initial.applyAsDouble(orders.get(size));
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

  /**
   * The order with the largest margin over its threshold, or null if no margin is above the price.
   * Ties go by {@link Order#RANKING}.
   */
  public @Nullable Order best(CurrentImpression impression) {
    int best = -1;
    double bestKey = 0;
    double bestMargin = -1;
    for (int index = 0; index < impression.size(); index++) {
      int number = impression.number(index);
      double key = impression.key(index);
      double margin = margin(number, key);
      if (margin >= bestMargin
          && key > get(number)
          && (margin > bestMargin || orders.get(number).isBefore(orders.get(best)))) {
        best = number;
        bestKey = key;
        bestMargin = margin;
      }
    }
    return best >= 0 && impression.beats(bestKey, get(best), scale(best)) ? orders.get(best) : null;
  }
}

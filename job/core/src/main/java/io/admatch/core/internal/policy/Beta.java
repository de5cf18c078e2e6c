package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.RankedWeights;

/**
 * The threshold β of the exponential rule for one order. It is an exponentially weighted mean of
 * the order's holdings w₁ ≥ … ≥ wₙ, padded with zeros up to its capacity n: β = Σ wⱼ r^(j−1) / (n
 * (rⁿ − 1)), where r = 1 + 1/n.
 */
final class Beta {
  private final int capacity;
  private final double ratio;

  /** The ratio to the power of the capacity, rⁿ. */
  private final double growth;

  private final RankedWeights held;

  Beta(Order order) {
    capacity = Math.max(1, order.capacity());
    ratio = 1 + 1.0 / capacity;
    growth = StrictMath.pow(ratio, capacity);
    held =
        order.isFlat()
            ? RankedWeights.repeating(ratio, order.keyOf(0), order.credited())
            : new RankedWeights(ratio);
    for (int i = 0; i < order.holdings().size(); i++) {
      held.add(order.holdings().keyAt(i));
    }
  }

  double value() {
    // Rounding must not put a mean below the least of its terms.
    return Math.max(held.sum() / (capacity * (growth - 1)), floor());
  }

  void hold(double weight) {
    if (held.size() == capacity) {
      held.removeLightest();
    }
    held.add(weight);
  }

  /** An upper bound on {@link #riseIfHeld} in O(1): the rise if the weight were the heaviest. */
  double greatestRiseIfHeld(double weight) {
    return rise(weight, held.sum());
  }

  /** How much n·β would rise if a weight above the floor were held. */
  double riseIfHeld(double weight) {
    int rank = held.countAbove(weight);
    return rise(weight * StrictMath.pow(ratio, rank), held.sum() - held.sumOfHeaviest(rank));
  }

  /**
   * The rise in n·β when a new term is added, lighter terms move down a rank and the last drops.
   */
  private double rise(double newTerm, double lighterTerms) {
    return (newTerm + (ratio - 1) * lighterTerms - growth * floor()) / (growth - 1);
  }

  private double floor() {
    return held.size() == capacity ? held.lightest() : 0;
  }

  RankedWeights keys() {
    return held;
  }
}

package io.admatch.core;

import io.admatch.core.internal.policy.Guarantees;
import java.io.Serializable;

/**
 * A policy with its settings, which together fix how an instance is decided.
 *
 * @param policy the way of choosing an order for each impression
 * @param base the factor c between the two ends of an interval of the doubling rule; at least e
 * @param seed fixes the doubling rule's random offsets, so that a run can be repeated exactly
 */
public record Strategy(Policy policy, double base, long seed) implements Serializable {

  /** The base with the best guarantee. */
  public static final double DEFAULT_BASE = 3.55829;

  public Strategy {
    if (!(base >= Math.E && base <= Advertiser.MAX_VALUE)) {
      throw new IllegalArgumentException(
          "base must be at least e (2.71829) and at most 1e100, not " + base);
    }
  }

  /** A strategy with the default base. */
  public Strategy(Policy policy, long seed) {
    this(policy, DEFAULT_BASE, seed);
  }

  /**
   * The share of the optimum that is earned in the worst case, for a roster that stays fixed. It is
   * an expectation over seeds if the policy {@link #isRandomized is randomized}.
   *
   * @param smallestCapacity the smallest capacity of any order on the roster
   */
  public double guarantee(int smallestCapacity) {
    return switch (policy) {
      case DOUBLING -> Guarantees.doubling(base);
      case GREEDY -> 0.5;
      case EXPONENTIAL -> Guarantees.exponential(smallestCapacity);
      case ADAPTIVE -> Guarantees.adaptive(base, smallestCapacity);
      case PLANNED -> Guarantees.planned(smallestCapacity);
    };
  }

  /** Whether the seed has any effect on decisions, given the roster's smallest capacity. */
  public boolean isRandomized(int smallestCapacity) {
    return policy == Policy.DOUBLING
        || (policy == Policy.ADAPTIVE && smallestCapacity < Guarantees.SMALLEST_GUARDED);
  }
}

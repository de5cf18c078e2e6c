package io.admatch.core.internal.policy;

import io.admatch.core.internal.advice.TrafficCurve;
import org.jspecify.annotations.Nullable;

/**
 * All that there is to know of a policy.
 *
 * @param randomizedBelow the seed matters only where some capacity is less than this
 * @param coversMarkets whether the guarantee holds with prices, targeting and contract CPMs too
 */
public record RuleKind(
    Factory factory, Guarantee guarantee, int randomizedBelow, boolean coversMarkets) {
  /** Sets a rule to work on an instance, with the traffic of the period before if that is known. */
  public interface Factory {
    Rule create(InstanceState state, @Nullable TrafficCurve previous);
  }

  /** The share of the optimum that is earned in the worst case. */
  public interface Guarantee {
    double of(double base, int smallestCapacity);
  }
}

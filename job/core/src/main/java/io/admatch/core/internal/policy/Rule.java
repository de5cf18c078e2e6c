package io.admatch.core.internal.policy;

import io.admatch.core.Policy;
import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * One policy at work on one instance. A rule only names an order for each impression, and the
 * {@link Ledger} carries out the assignment.
 */
public interface Rule {
  /** Creates a policy's rule, with the traffic of the period before if that is known. */
  static Rule of(Policy policy, InstanceState state, @Nullable TrafficCurve previous) {
    Ledger ledger = state.ledger();
    return switch (policy) {
      case DOUBLING -> new DoublingRule(state);
      case GREEDY -> new GreedyRule(ledger);
      case EXPONENTIAL -> new ExponentialRule(ledger);
      case ADAPTIVE -> new AdaptiveRule(state, new Forecast(ledger, previous));
      case PLANNED -> new PlannedRule(state, new Planner(ledger, state.sample(), previous));
    };
  }

  /** Names one of the orders that may have the impression, or returns null to pass it. */
  @Nullable Order choose(CurrentImpression impression);

  /**
   * Is called after the ledger has taken an impression for the order that was chosen. With beacons,
   * that happens only when the ad has been shown.
   */
  default void assigned(Order order, double key) {}

  /** The worth, beyond the exchange's price, that the rule now asks for a slot of the order. */
  default double slotPrice(Order order) {
    return order.worthOf(order.floor());
  }

  /**
   * This period's traffic for the next period's forecast, or null if the rule makes no forecast.
   */
  default @Nullable TrafficCurve history() {
    return null;
  }

  /** Writes the state of the rule that cannot be rebuilt from its {@link InstanceState}. */
  default void write(ByteWriter out) {}

  default void read(ByteReader in) {}
}

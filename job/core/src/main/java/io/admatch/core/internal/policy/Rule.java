package io.admatch.core.internal.policy;

import io.admatch.core.Policy;
import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/** A policy at work on one instance. It names an order; the ledger does the rest. */
public interface Rule {
  /** Sets a policy to work, with the traffic of the period before if that is known. */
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

  /** Names one of the lot's orders, or none. */
  @Nullable Order choose(CurrentImpression impression);

  /** Called after the ledger has taken the impression that {@link #choose} placed. */
  default void assigned(Order order, double key) {}

  /** The worth that it now asks of an impression for an order, beyond the exchange's price. */
  default double slotPrice(Order order) {
    return order.worthOf(order.floor());
  }

  /** What the next period may learn from this one. */
  default @Nullable TrafficCurve history() {
    return null;
  }

  /** Writes what little it knows that cannot be rebuilt from its {@link InstanceState}. */
  default void write(ByteWriter out) {}

  default void read(ByteReader in) {}
}

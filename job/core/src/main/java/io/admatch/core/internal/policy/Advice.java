package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.RankedWeights;
import org.jspecify.annotations.Nullable;

/**
 * Suggests an order for each impression. The advice may be bad, because the rule that follows it
 * has a guard that keeps the guarantee.
 */
public interface Advice {

  /** Gives the {@linkplain Order keys} of an order's holdings, sorted with the greatest first. */
  interface Held {
    RankedWeights keysOf(Order order);
  }

  /** Suggests one of the orders that may have the impression, or null to pass it. */
  @Nullable Order advise(CurrentImpression impression, Held held);

  /** The worth that the advice now asks of an impression before it uses a slot of the order. */
  default double slotPrice(Order order) {
    return 0;
  }

  default @Nullable TrafficCurve history() {
    return null;
  }

  default void write(ByteWriter out) {}

  default void read(ByteReader in) {}
}

package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.RankedWeights;
import org.jspecify.annotations.Nullable;

/** Suggests where an impression should go. It need not be right: a guard keeps the guarantee. */
public interface Advice {

  /** The keys of each order's holdings, in order. */
  interface Held {
    RankedWeights keysOf(Order order);
  }

  /** Sees every impression, and names one of its orders or none. */
  @Nullable Order advise(CurrentImpression impression, Held held);

  /** The worth that it now asks of an impression for an order. */
  default double slotPrice(Order order) {
    return 0;
  }

  default @Nullable TrafficCurve history() {
    return null;
  }

  default void write(ByteWriter out) {}

  default void read(ByteReader in) {}
}

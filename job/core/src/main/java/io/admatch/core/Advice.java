package io.admatch.core;

import org.jspecify.annotations.Nullable;

/** Suggests where an impression should go. It need not be right: a guard keeps the guarantee. */
interface Advice {

  /** How many of an account's holdings are heavier than a weight. */
  interface HoldingCounter {
    int countAbove(Account account, double weight);
  }

  /** Sees every impression, and names an eligible account or none. */
  @Nullable Account advise(double weight, long timestamp, Ledger ledger, HoldingCounter holdings);

  default void eligibilityChanged(Account[] eligible) {}

  default @Nullable TrafficHistory history() {
    return null;
  }

  default void write(ByteWriter out) {}

  default void read(ByteReader in) {}
}

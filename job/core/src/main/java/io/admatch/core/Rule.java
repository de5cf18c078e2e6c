package io.admatch.core;

import org.jspecify.annotations.Nullable;

/** A policy at work on one instance. It names an account; the ledger does the rest. */
interface Rule {

  /** Names one of the ledger's eligible accounts, or none, for a weight above 0. */
  @Nullable Account choose(double weight, long timestamp);

  /** Called after the ledger has taken the impression that {@link #choose} placed. */
  default void assigned(Account account, double weight) {}

  /** Called before the first choice, also after a restore, and when the eligible set changes. */
  default void eligibilityChanged() {}

  default @Nullable TrafficHistory history() {
    return null;
  }

  /** Writes the state that is small and changes with most impressions. */
  default void writeSummary(ByteWriter out) {}

  default void readSummary(ByteReader in) {}

  /** The doubling machines that this rule runs, whose moves are journaled. */
  default @Nullable DoublingRule machines() {
    return null;
  }
}

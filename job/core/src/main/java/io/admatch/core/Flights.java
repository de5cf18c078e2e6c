package io.admatch.core;

import io.admatch.core.internal.ledger.FlightBook;

/**
 * Counts what the flights of one segment have been credited. Give the same one to the {@link
 * Allocator} of each of its periods. Not thread-safe.
 */
public final class Flights {
  final FlightBook book = new FlightBook();

  /** Starts with nothing credited. */
  public Flights() {}
}

package io.admatch.core;

import io.admatch.core.internal.ledger.FlightCounts;
import io.admatch.core.internal.reservation.Pacing;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Counts what the flights of one segment have been credited, and learns when the traffic of its
 * reservations comes. Give the same one to the {@link Allocator} of each of its periods. Not
 * thread-safe.
 */
public final class Flights {
  final FlightCounts book = new FlightCounts();

  final Pacing pacing;

  /** Starts with nothing credited, and takes hours and weekdays in UTC. */
  public Flights() {
    this(ZoneOffset.UTC);
  }

  /** The same in the audience's own zone. */
  public Flights(ZoneId zone) {
    pacing = new Pacing(zone);
  }
}

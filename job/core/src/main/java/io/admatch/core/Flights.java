package io.admatch.core;

import io.admatch.core.internal.ledger.FlightCounts;
import io.admatch.core.internal.reservation.Reservations;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * What one segment remembers across periods: how many impressions each flight has been credited,
 * and when the traffic of its reservations comes. Give one object to the {@link Allocator} of every
 * period of the segment. It is not thread-safe.
 */
public final class Flights {
  final FlightCounts counts = new FlightCounts();

  final Reservations reservations;

  /** Starts with nothing credited, and takes hours and weekdays in UTC. */
  public Flights() {
    this(ZoneOffset.UTC);
  }

  /** Starts with nothing credited, and takes hours and weekdays in the audience's time zone. */
  public Flights(ZoneId zone) {
    reservations = new Reservations(zone, counts);
  }
}

package io.admatch.core;

import io.admatch.core.internal.beacon.SegmentBeacons;
import io.admatch.core.internal.ledger.FlightCounts;
import io.admatch.core.internal.reservation.Reservations;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * What one segment remembers across periods: how many impressions each flight has been credited,
 * when the traffic of its reservations comes, and what share of the ads is shown. Give one object
 * to the {@link Allocator} of every period of the segment. It is not thread-safe.
 */
public final class Flights {
  final FlightCounts counts = new FlightCounts();

  final Reservations reservations;
  final SegmentBeacons segmentBeacons;

  /** Starts with nothing credited, and takes hours and weekdays in UTC. */
  public Flights() {
    this(ZoneOffset.UTC);
  }

  /** Starts with nothing credited, and takes hours and weekdays in the audience's time zone. */
  public Flights(ZoneId zone) {
    this(zone, null);
  }

  /**
   * Starts with nothing credited, for a segment whose assignments wait for beacons. A later release
   * may improve the decisions that are made with beacons.
   *
   * @param beaconSettings the wait and how clicks are billed, or null to bill assignments at once
   */
  public Flights(ZoneId zone, @Nullable BeaconSettings beaconSettings) {
    segmentBeacons = new SegmentBeacons(beaconSettings);
    reservations = new Reservations(zone, counts, segmentBeacons);
  }
}

package io.admatch.cli.internal.billing;

import io.admatch.core.Advertiser;

/**
 * The time that some records cover, in epoch milliseconds.
 *
 * @param start of the first period that was counted
 * @param firstShown of the first that was asked for
 */
public record CoveredTime(long start, long firstShown, long end) {
  /** What an even pace by the clock calls for. A flight's count begins with the records. */
  public long due(Advertiser flight, long time) {
    double from = (double) Math.max(start, flight.start());
    return time >= flight.end()
        ? flight.flightCapacity()
        : Math.round(flight.flightCapacity() * Math.max(0, time - from) / (flight.end() - from));
  }
}

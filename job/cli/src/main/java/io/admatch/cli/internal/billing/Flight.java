package io.admatch.cli.internal.billing;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.schema.MetricsV4;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * One of an order's flights, as its versions on the roster describe it. The job keeps one count for
 * as long as each version starts before the end of the version before it.
 *
 * @param terms the flight's last version
 * @param from the earliest time at which the flight could have been given an impression
 * @param replacedAt when the next flight was published, or {@code Long.MAX_VALUE} for the last
 *     flight
 */
record Flight(Advertiser terms, long from, long replacedAt) {
  /**
   * Splits an order's versions into flights, the oldest first. Leaves out a flight that was
   * replaced before it began.
   */
  static List<Flight> of(List<RosterHistory.Version> versions) {
    Deque<Flight> flights = new ArrayDeque<>();
    for (RosterHistory.Version version : versions) {
      Advertiser terms = version.terms();
      if (terms == null) {
        continue;
      }
      Flight last = flights.pollLast();
      Flight beforeLast = flights.peekLast();
      boolean wasReplacedBeforeItBegan =
          last != null
              && last.from >= version.time()
              && (!last.sharesCountWith(terms)
                  || (beforeLast != null && beforeLast.sharesCountWith(terms)));
      last = wasReplacedBeforeItBegan ? flights.pollLast() : last;
      long from = Math.max(terms.start(), version.time());
      if (last != null && last.sharesCountWith(terms)) {
        from = Math.min(from, last.from);
      } else if (last != null) {
        flights.add(new Flight(last.terms, last.from, Math.min(last.replacedAt, version.time())));
      }
      flights.add(new Flight(terms, from, Long.MAX_VALUE));
    }
    return List.copyOf(flights);
  }

  private boolean sharesCountWith(Advertiser next) {
    return next.start() < terms.end()
        && (next.flightCapacity() > 0) == (terms.flightCapacity() > 0);
  }

  /** Whether the flight could have been given impressions in a record's period. */
  boolean ranIn(MetricsV4 record) {
    return from < record.getEnd().toEpochMilli()
        && Math.min(terms.end(), replacedAt) > record.getPeriodStart().toEpochMilli();
  }

  boolean wasCutShort() {
    return replacedAt < terms.end();
  }
}

package io.admatch.core.internal.beacon;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.core.internal.ledger.FlightCount;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One order's counts of waiting and confirmed assignments in one period. */
final class BeaconCounts {
  /** A flight's count, and its goal at the order's last assignment for that flight. */
  record Flight(FlightCount count, long goal) {}

  /** No assignment that waits in this period has a lower {@linkplain Cohorts serial}. */
  long firstSerial;

  /** The assignments that the ledger has not taken: waiting, withdrawn or surplus. */
  long neverHeld;

  long waiting;
  double waitingWorth;
  long shown;
  long clicks;
  long withheld;

  /** The serials of the clicked holdings, for an order that can dispose of one. */
  final Set<Long> clickedHoldings = new TreeSet<>();

  /** While the waiting assignments would fill the order, the key that another one must exceed. */
  double keyToBeat;

  /**
   * The flights of the waiting assignments, by the serial of each one's first assignment. An order
   * can be renewed while assignments of its earlier flights still wait.
   */
  private final TreeMap<Long, Flight> flights = new TreeMap<>();

  /**
   * Call this for an assignment while no other waits. Serials may have begun again since the last.
   */
  void startWaiting(long serial) {
    firstSerial = serial;
    flights.clear();
  }

  void noteFlight(long serial, FlightCount count, long goal) {
    Map.Entry<Long, Flight> last = flights.lastEntry();
    boolean isSame = last != null && last.getValue().count() == count;
    flights.put(isSame ? requireNonNull(last).getKey() : serial, new Flight(count, goal));
  }

  /** The flight for which an assignment was made, or null if the order has no flight goal. */
  @Nullable Flight flightOf(long serial) {
    Map.Entry<Long, Flight> latest = flights.floorEntry(serial);
    return flights.isEmpty() ? null : requireNonNullElse(latest, flights.firstEntry()).getValue();
  }

  void write(ByteWriter out) {
    out.varLong(firstSerial).varLong(neverHeld).varLong(waiting).real(waitingWorth).varLong(shown);
    out.varLong(clicks).varLong(withheld).real(keyToBeat).varLong(clickedHoldings.size());
    clickedHoldings.forEach(out::varLong);
    out.varLong(flights.size());
    flights.forEach(
        (serial, flight) ->
            out.varLong(serial).varLong(flight.count().origin).varLong(flight.goal()));
  }

  void read(ByteReader in, LongFunction<FlightCount> countByOrigin) {
    firstSerial = in.varLong();
    neverHeld = in.varLong();
    waiting = in.varLong();
    waitingWorth = in.real();
    shown = in.varLong();
    clicks = in.varLong();
    withheld = in.varLong();
    keyToBeat = in.real();
    LongStream.generate(in::varLong).limit(in.length()).forEach(clickedHoldings::add);
    for (int left = in.length(); left > 0; left--) {
      flights.put(in.varLong(), new Flight(countByOrigin.apply(in.varLong()), in.varLong()));
    }
  }
}

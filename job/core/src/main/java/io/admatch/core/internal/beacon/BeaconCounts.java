package io.admatch.core.internal.beacon;

import io.admatch.core.internal.ledger.FlightCount;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One order's counts of waiting and confirmed assignments in one period. */
final class BeaconCounts {
  /** A flight's count, and its goal at the order's last assignment for that flight. */
  record Flight(FlightCount count, long goal) {}

  /** The {@linkplain Cohorts serial} from which on the period's waiting assignments are. */
  long firstSerial;

  /** The assignments that the ledger has not taken: waiting, withdrawn or surplus. */
  long untaken;

  long waiting;
  double waitingWorth;
  long shown;
  long clicks;
  long withheld;

  /** The serials of the clicked holdings, for an order that can dispose of one. */
  final Set<Long> clickedHoldings = new TreeSet<>();

  /** While the waiting assignments would fill the order, the key that another one must exceed. */
  double bar;

  // An order can be renewed while assignments of its earlier flight still wait.
  private @Nullable Flight flight;
  private @Nullable Flight earlierFlight;
  private long firstSerialOfFlight;

  void noteFlight(long serial, FlightCount count, long goal) {
    if (flight == null || flight.count() != count) {
      earlierFlight = flight;
      firstSerialOfFlight = serial;
    }
    flight = new Flight(count, goal);
  }

  /** The flight for which an assignment was made, or null if the order had no flight goal then. */
  @Nullable Flight flightOf(long serial) {
    return serial < firstSerialOfFlight ? earlierFlight : flight;
  }

  void write(ByteWriter out) {
    out.varLong(firstSerial).varLong(untaken).varLong(waiting).real(waitingWorth).varLong(shown);
    out.varLong(clicks).varLong(withheld).real(bar).varLong(clickedHoldings.size());
    clickedHoldings.forEach(out::varLong);
    write(flight, out.varLong(firstSerialOfFlight));
    write(earlierFlight, out);
  }

  private static void write(@Nullable Flight saved, ByteWriter out) {
    out.flag(saved != null);
    if (saved != null) {
      out.varLong(saved.count().origin).varLong(saved.goal());
    }
  }

  void read(ByteReader in, LongFunction<FlightCount> countByOrigin) {
    firstSerial = in.varLong();
    untaken = in.varLong();
    waiting = in.varLong();
    waitingWorth = in.real();
    shown = in.varLong();
    clicks = in.varLong();
    withheld = in.varLong();
    bar = in.real();
    LongStream.generate(in::varLong).limit(in.length()).forEach(clickedHoldings::add);
    firstSerialOfFlight = in.varLong();
    flight = in.flag() ? new Flight(countByOrigin.apply(in.varLong()), in.varLong()) : null;
    earlierFlight = in.flag() ? new Flight(countByOrigin.apply(in.varLong()), in.varLong()) : null;
  }
}

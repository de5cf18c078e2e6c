package io.admatch.core.internal.ledger;

import io.admatch.core.Advertiser;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The counts of one segment's flights. They outlive its periods. */
public final class FlightCounts {
  /** By advertiser, oldest first. An older flight may still have a period open. */
  private final Map<String, List<FlightCount>> counts = new TreeMap<>();

  /** The open periods, which a job has several of. */
  private final List<Ledger> open = new ArrayList<>(0);

  public void opened(Ledger period) {
    open.add(period);
  }

  public void closed(Ledger period) {
    open.remove(period);
  }

  /** What a flight has been credited in the periods that end by then. */
  public long creditedUntil(FlightCount count, long periodEnd) {
    long credited = count.credited();
    for (Ledger period : open) {
      Order later = period.end > periodEnd ? period.orders().find(count.advertiser) : null;
      if (later != null && later.goal() != null && later.goal().count() == count) {
        credited -= later.credited();
      }
    }
    return credited;
  }

  /** The count that terms continue, or a new one if they start after it has ended. */
  FlightCount countFor(Advertiser terms) {
    FlightCount latest = latestOf(terms.id());
    return latest != null && terms.start() < latest.end()
        ? latest
        : count(terms.id(), terms.start());
  }

  /** The count of one flight, new if need be. */
  public FlightCount count(String advertiser, long origin) {
    List<FlightCount> flights = counts.computeIfAbsent(advertiser, id -> new ArrayList<>(1));
    for (FlightCount count : flights) {
      if (count.origin == origin) {
        return count;
      }
    }
    flights.add(new FlightCount(advertiser, origin));
    return flights.get(flights.size() - 1);
  }

  /** Takes note of an order's end, be it later or earlier, if its dates continue its flight. */
  public void noteEnd(Advertiser terms) {
    FlightCount latest = latestOf(terms.id());
    if (latest != null
        && terms.start() < latest.end()
        && (terms.flightCapacity() > 0 || terms.end() < latest.end())) {
      latest.setEnd(terms.end());
    }
  }

  private @Nullable FlightCount latestOf(String advertiser) {
    List<FlightCount> flights = counts.get(advertiser);
    return flights == null ? null : flights.get(flights.size() - 1);
  }

  public boolean isEmpty() {
    return counts.isEmpty();
  }

  public List<FlightCount> all() {
    return counts.values().stream().flatMap(List::stream).toList();
  }

  public void removeIf(Predicate<FlightCount> expired) {
    counts.values().forEach(flights -> flights.removeIf(expired));
    counts.values().removeIf(List::isEmpty);
  }
}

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
  /** The counts by order id, oldest flight first. An older flight may still have a period open. */
  private final Map<String, List<FlightCount>> counts = new TreeMap<>();

  /** The ledgers of the segment's open periods. A job can have several open at once. */
  private final List<Ledger> open = new ArrayList<>(0);

  public void opened(Ledger period) {
    open.add(period);
  }

  public void closed(Ledger period) {
    open.remove(period);
  }

  /** What a flight has been credited, leaving out open periods that end after the given end. */
  public long creditedUntil(FlightCount count, long periodEnd) {
    long credited = count.credited();
    for (Ledger period : open) {
      Order later = period.end > periodEnd ? period.orders().find(count.orderId) : null;
      if (later != null && later.goal() != null && later.goal().count() == count) {
        credited -= later.credited();
      }
    }
    return credited;
  }

  /**
   * The count of the order's latest flight, or a new count if the terms start after that flight.
   */
  FlightCount countFor(Advertiser terms) {
    FlightCount latest = latestOf(terms.id());
    return latest != null && terms.start() < latest.end()
        ? latest
        : count(terms.id(), terms.start());
  }

  /** What an order has been credited towards its flight that starts at the given time. */
  public long credited(String orderId, long start) {
    FlightCount latest = latestOf(orderId);
    return latest != null && start < latest.end() ? latest.credited() : 0;
  }

  /** Finds the count of one flight, or creates it. */
  public FlightCount count(String orderId, long origin) {
    List<FlightCount> flights = counts.computeIfAbsent(orderId, id -> new ArrayList<>(1));
    for (FlightCount count : flights) {
      if (count.origin == origin) {
        return count;
      }
    }
    flights.add(new FlightCount(orderId, origin));
    return flights.get(flights.size() - 1);
  }

  /**
   * Moves the end of the order's latest flight to the end in its terms, unless the terms start a
   * new flight. Terms without a flight capacity can only bring the end forward.
   */
  public void noteEnd(Advertiser terms) {
    FlightCount latest = latestOf(terms.id());
    if (latest != null
        && terms.start() < latest.end()
        && (terms.flightCapacity() > 0 || terms.end() < latest.end())) {
      latest.setEnd(terms.end());
    }
  }

  private @Nullable FlightCount latestOf(String orderId) {
    List<FlightCount> flights = counts.get(orderId);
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

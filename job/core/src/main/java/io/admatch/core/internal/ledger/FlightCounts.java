package io.admatch.core.internal.ledger;

import io.admatch.core.Advertiser;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The counts of one segment's flights. They outlive its periods. */
public final class FlightCounts {
  /** The counts by order id, oldest flight first. An older flight may still have a period open. */
  private final Map<String, List<FlightCount>> counts = new TreeMap<>();

  /** The ledgers of the segment's open periods. A job can have several open at once. */
  private final List<Ledger> open = new ArrayList<>(0);

  /**
   * The counts of sponsorships by order id, oldest first. They serve only the metrics. They are
   * apart from the others, because a sponsorship that gets a goal begins to count towards it from
   * 0.
   */
  private final Map<String, List<FlightCount>> sponsorships = new TreeMap<>();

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
    FlightCount latest = latestOf(terms.id(), terms.start());
    return latest != null && terms.start() < latest.end()
        ? latest
        : count(terms.id(), terms.start());
  }

  /** What an order has been credited towards its flight that starts at the given time. */
  public long credited(String orderId, long start) {
    FlightCount latest = latestOf(orderId, start);
    return latest != null && start < latest.end() ? latest.credited() : 0;
  }

  /**
   * Notes that a sponsorship runs in a period. Its count begins again if it starts after it last
   * ran.
   */
  public void enterSponsorship(Advertiser terms, long periodEnd) {
    FlightCount count = latestSponsorshipBefore(terms.id(), periodEnd);
    if (count == null || terms.start() >= count.end()) {
      count = sponsorship(terms.id(), terms.start());
    }
    count.setEnd(Math.max(count.end(), Math.min(terms.end(), periodEnd)));
  }

  /** The count of an order's latest sponsorship that starts before a period's end, or null. */
  @Nullable FlightCount latestSponsorshipBefore(String orderId, long periodEnd) {
    FlightCount found = null;
    for (FlightCount count : sponsorships.getOrDefault(orderId, List.of())) {
      found = count.origin < periodEnd ? count : found;
    }
    return found;
  }

  /** What a sponsorship has been credited in a period and the periods before it. */
  public long sponsoredUntil(String orderId, long periodEnd) {
    FlightCount count = latestSponsorshipBefore(orderId, periodEnd);
    long credited = count == null ? 0 : count.credited();
    for (Ledger period : open) {
      Order later = period.end > periodEnd ? period.orders().find(orderId) : null;
      if (later != null
          && later.goal() == null
          && latestSponsorshipBefore(orderId, period.end) == count) {
        credited -= later.credited();
      }
    }
    return credited;
  }

  /** Finds the count of one sponsorship, or creates it. */
  public FlightCount sponsorship(String orderId, long origin) {
    return findIn(sponsorships, orderId, origin);
  }

  /** Finds the count of one flight, or creates it. */
  public FlightCount count(String orderId, long origin) {
    return findIn(counts, orderId, origin);
  }

  private static FlightCount findIn(
      Map<String, List<FlightCount>> byOrder, String orderId, long origin) {
    List<FlightCount> flights = byOrder.computeIfAbsent(orderId, id -> new ArrayList<>(1));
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
    FlightCount latest = latestOf(terms.id(), terms.start());
    if (latest != null
        && terms.start() < latest.end()
        && (terms.flightCapacity() > 0 || terms.end() < latest.end())) {
      latest.setEnd(terms.end());
    }
  }

  /**
   * The count of an order's latest flight. Terms that start within the flight before take back a
   * renewal that has had nothing yet, or that flight would be delivered a second time.
   */
  private @Nullable FlightCount latestOf(String orderId, long start) {
    List<FlightCount> flights = counts.getOrDefault(orderId, List.of());
    int last = flights.size() - 1;
    while (last > 0 && flights.get(last).credited() == 0 && start < flights.get(last - 1).end()) {
      last--;
    }
    return last < 0 ? null : flights.get(last);
  }

  public boolean isEmpty() {
    return counts.isEmpty() && sponsorships.isEmpty();
  }

  /** The counts of the flights with a goal, and then those of the sponsorships. */
  public List<FlightCount> all() {
    return Stream.of(counts, sponsorships)
        .flatMap(byOrder -> byOrder.values().stream())
        .flatMap(List::stream)
        .toList();
  }

  public boolean isOfASponsorship(FlightCount count) {
    return sponsorships.getOrDefault(count.orderId, List.of()).contains(count);
  }

  public void removeIf(Predicate<FlightCount> expired) {
    for (Map<String, List<FlightCount>> byOrder : List.of(counts, sponsorships)) {
      byOrder.values().forEach(flights -> flights.removeIf(expired));
      byOrder.values().removeIf(List::isEmpty);
    }
  }
}

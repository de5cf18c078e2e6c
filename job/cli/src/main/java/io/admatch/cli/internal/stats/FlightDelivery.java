package io.admatch.cli.internal.stats;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Advertiser;
import io.admatch.schema.AdvertiserTotalsV3;
import io.admatch.schema.MetricsV3;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One flight's delivery, against an even pace towards its goal. */
public final class FlightDelivery {
  /** Within this share of what is due, a flight is on pace. */
  private static final double TOLERANCE = 0.01;

  public final String segment;
  public final Advertiser order;

  /** The impressions credited in each period, by its end. */
  private final TreeMap<Long, Long> credited = new TreeMap<>();

  private long matched;

  /** What its periods' capacities would have let it take of the matching traffic. */
  private long available;

  /** The same if the order itself had no limit for a period. */
  private long beyondLimit;

  /** A reservation's, which goes by its matches. */
  private @Nullable Long due;

  private long from;
  private long until;

  FlightDelivery(String segment, Advertiser order) {
    this.segment = segment;
    this.order = order;
  }

  void add(MetricsV3 period, AdvertiserTotalsV3 totals) {
    credited.put(Math.min(period.getEnd().toEpochMilli(), order.end()), totals.getCredited());
    long matching = requireNonNullElse(totals.getMatched(), 0L);
    matched += matching;
    due = totals.getDue();
    available += Math.min(totals.getCapacity(), matching);
    beyondLimit +=
        totals.getCapacity() == order.capacity() ? Math.max(0, matching - totals.getCapacity()) : 0;
  }

  /** Limits the view to the run's span, and returns whether the flight has any part in that. */
  boolean within(long start, long end) {
    from = Math.max(start, order.start());
    until = Math.min(end, order.end());
    return from < until;
  }

  public long from() {
    return from;
  }

  public long until() {
    return until;
  }

  /** The goal's share for the time so far. The count starts with the run, as in the job. */
  public long due() {
    return due != null
        ? due
        : Math.round(
            order.flightCapacity() * ((double) until - from) / ((double) order.end() - from));
  }

  public long credited() {
    return credited.values().stream().mapToLong(Long::longValue).sum();
  }

  public long matched() {
    return matched;
  }

  /** The running total at the end of each period. */
  public Map<Long, Double> progress() {
    Map<Long, Double> totals = new TreeMap<>(Map.of(from, 0.0));
    double sum = 0;
    for (Map.Entry<Long, Long> period : credited.entrySet()) {
      sum += period.getValue();
      totals.put(period.getKey(), sum);
    }
    totals.put(until, sum);
    return totals;
  }

  /** The share of what is due that is missing. */
  public double shortfall() {
    return Math.max(0, 1 - credited() / (double) Math.max(1, due()));
  }

  public boolean isShort() {
    return due() > credited() && shortfall() > TOLERANCE;
  }

  /** The greatest cause of any shortfall. */
  public String verdict() {
    if (!isShort()) {
      return "On pace";
    }
    if (order.paused()) {
      return "Short: it is paused";
    }
    long lacking = due() - available;
    if (available - credited() > lacking) {
      return "Short: matching traffic went to better uses";
    }
    return beyondLimit >= lacking
        ? "Short: its capacity for a period is too low"
        : "Short: matching traffic was lacking";
  }
}

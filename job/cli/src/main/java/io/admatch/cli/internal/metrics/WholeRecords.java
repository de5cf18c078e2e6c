package io.admatch.cli.internal.metrics;

import io.admatch.schema.AdvertiserTotalsV3;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.Scope;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Joins the parts of a split record, and passes each record on once however often it comes. */
public final class WholeRecords implements MetricsSink {
  private record Key(String segment, Instant periodStart, Scope scope, Instant end) {}

  /** A period of a segment whose PERIOD record lacks a part. */
  public record Broken(String segment, Instant periodStart) {}

  private final MetricsSink next;
  private final Map<String, TimeSet> closed = new HashMap<>();

  /** The end of each open period's latest window, by segment and period start. */
  private final Map<List<Object>, Instant> windows = new HashMap<>();

  /** The advertisers of the parts so far, by id. */
  private final Map<Key, Map<String, AdvertiserTotalsV3>> parts = new HashMap<>();

  public WholeRecords(MetricsSink next) {
    this.next = next;
  }

  @Override
  public void add(MetricsV3 record) throws IOException {
    TimeSet billed = closed.computeIfAbsent(record.getSegment(), segment -> new TimeSet());
    List<Object> period = List.of(record.getSegment(), record.getPeriodStart());
    boolean isWindow = record.getScope() == Scope.WINDOW;
    if (billed.overlaps(record.getStart(), record.getEnd())
        || (isWindow && !record.getEnd().isAfter(windows.getOrDefault(period, Instant.MIN)))) {
      return;
    }
    if (!join(record)) {
      return;
    }
    if (isWindow) {
      windows.put(period, record.getEnd());
    } else {
      windows.remove(period);
      billed.add(record.getStart(), record.getEnd());
    }
    next.add(record);
  }

  /** Returns whether the record is whole now. Only a last part has impressions. */
  private boolean join(MetricsV3 record) {
    Key key =
        new Key(record.getSegment(), record.getPeriodStart(), record.getScope(), record.getEnd());
    if (!parts.containsKey(key) && isWhole(record)) {
      return true;
    }
    Map<String, AdvertiserTotalsV3> rows =
        parts.computeIfAbsent(key, first -> new LinkedHashMap<>());
    // A repeat begins with the first part again, so its order is the one that stands.
    record
        .getAdvertisers()
        .forEach(
            row -> {
              rows.remove(row.getAdvertiser());
              rows.put(row.getAdvertiser(), row);
            });
    record.setAdvertisers(List.copyOf(rows.values()));
    boolean isWhole = isWhole(record);
    if (isWhole) {
      parts.remove(key);
    }
    return isWhole;
  }

  private static boolean isWhole(MetricsV3 record) {
    return record.getImpressions() > 0
        && (record.getScope() == Scope.WINDOW
            || record.getAdvertisers().stream().mapToLong(AdvertiserTotalsV3::getServed).sum()
                == record.getAssigned());
  }

  /** Call this once all is added. */
  public List<Broken> broken() {
    return parts.keySet().stream()
        .filter(key -> key.scope == Scope.PERIOD)
        .map(key -> new Broken(key.segment, key.periodStart))
        .sorted(Comparator.comparing(Broken::periodStart).thenComparing(Broken::segment))
        .toList();
  }
}

package io.admatch.cli.internal.billing;

import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Scope;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Metrics records of one segment, in which every impression was assigned and is paid for. */
final class HandMadeMetrics {
  static final String SEGMENT = "site";

  private HandMadeMetrics() {}

  static AdvertiserTotalsV4 row(String order, long credited, double value) {
    AdvertiserTotalsV4 row = new AdvertiserTotalsV4();
    row.setAdvertiser(order);
    row.setServed(credited);
    row.setCredited(credited);
    row.setValue(value);
    return row;
  }

  /** The PERIOD record of the 24 hours from the given time. */
  static MetricsV4 period(String start, AdvertiserTotalsV4... rows) {
    return metrics(Scope.PERIOD, Instant.parse(start), Duration.ofDays(1), List.of(rows));
  }

  /** The WINDOW record of the first hour of the period that starts at the given time. */
  static MetricsV4 window(String start, AdvertiserTotalsV4... rows) {
    return metrics(Scope.WINDOW, Instant.parse(start), Duration.ofHours(1), List.of(rows));
  }

  private static MetricsV4 metrics(
      Scope scope, Instant start, Duration length, List<AdvertiserTotalsV4> rows) {
    MetricsV4 metrics = new MetricsV4();
    metrics.setScope(scope);
    metrics.setSegment(SEGMENT);
    metrics.setPeriodStart(start);
    metrics.setStart(start);
    metrics.setEnd(start.plus(length));
    metrics.setAdvertisers(rows);
    metrics.setAssigned(rows.stream().mapToLong(AdvertiserTotalsV4::getServed).sum());
    metrics.setImpressions(metrics.getAssigned());
    metrics.setValue(rows.stream().mapToDouble(AdvertiserTotalsV4::getValue).sum());
    return metrics;
  }
}

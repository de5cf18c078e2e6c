package io.admatch.cli.internal.analysis;

import io.admatch.core.Advertiser;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The times at which a segment has at least one order that is in flight and not paused. */
final class FlightCoverage {
  /** Each start, and the latest end of the flights that have begun by then. */
  private final TreeMap<Long, Long> ends = new TreeMap<>();

  FlightCoverage(List<Advertiser> orders) {
    long end = Long.MIN_VALUE;
    for (Advertiser order :
        orders.stream().sorted(Comparator.comparingLong(Advertiser::start)).toList()) {
      if (!order.paused() && order.end() > end) {
        end = order.end();
        ends.put(order.start(), end);
      }
    }
  }

  boolean includes(long time) {
    Map.Entry<Long, Long> begun = ends.floorEntry(time);
    return begun != null && time < begun.getValue();
  }
}

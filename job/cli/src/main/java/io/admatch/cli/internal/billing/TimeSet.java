package io.admatch.cli.internal.billing;

import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A set of time intervals. Intervals that touch are merged, so consecutive periods take the memory
 * of one.
 */
final class TimeSet {
  private final TreeMap<Instant, Instant> ends = new TreeMap<>();

  void add(Instant from, Instant until) {
    Map.Entry<Instant, Instant> before = ends.floorEntry(from);
    Instant start = before != null && !before.getValue().isBefore(from) ? before.getKey() : from;
    Collection<Instant> joined = ends.subMap(start, true, until, true).values();
    Instant end =
        Stream.concat(joined.stream(), Stream.of(until))
            .max(Comparator.naturalOrder())
            .orElseThrow();
    joined.clear();
    ends.put(start, end);
  }

  boolean overlaps(Instant from, Instant until) {
    Map.Entry<Instant, Instant> before = ends.lowerEntry(until);
    return before != null && before.getValue().isAfter(from);
  }
}

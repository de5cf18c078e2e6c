package io.admatch.formats.internal.files;

import io.admatch.core.internal.util.ReachedTime;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.Texts;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Remembers something of each impression of a recording, so that its beacons can be looked up. An
 * impression is forgotten once its own segment's traffic has left it far enough behind.
 */
public final class RecentImpressions<T> {
  private record Entry<T>(String id, long timestamp, T value) {}

  private static final class OfSegment<T> {
    final ReachedTime reached = new ReachedTime();
    final Map<String, Entry<T>> byId = new HashMap<>();
    final PriorityQueue<Entry<T>> byTime =
        new PriorityQueue<>(Comparator.comparingLong(Entry::timestamp));
  }

  private final long memoryMillis;
  private final Map<String, OfSegment<T>> segments = new HashMap<>();

  public RecentImpressions(Duration memory) {
    memoryMillis = memory.toMillis();
  }

  public void add(Input.Impression impression, T value) {
    OfSegment<T> segment = segmentOf(impression);
    segment.reached.observe(impression.timestamp());
    Entry<T> entry = new Entry<>(impression.id(), impression.timestamp(), value);
    segment.byId.put(entry.id(), entry);
    segment.byTime.add(entry);
    while (segment.byTime.element().timestamp() < segment.reached.time() - memoryMillis) {
      Entry<T> oldest = segment.byTime.remove();
      segment.byId.remove(oldest.id(), oldest);
    }
  }

  /** What was remembered of a beacon's impression, or null if nothing is. */
  public @Nullable T find(Input.Traffic beacon) {
    Entry<T> entry = segmentOf(beacon).byId.get(beacon.id());
    return entry == null ? null : entry.value();
  }

  public void forget(Input.Traffic beacon) {
    segmentOf(beacon).byId.remove(beacon.id());
  }

  /** The time that the traffic of a row's segment has surely reached. */
  long reachedIn(Input.Traffic row) {
    return segmentOf(row).reached.time();
  }

  private OfSegment<T> segmentOf(Input.Traffic row) {
    return segments.computeIfAbsent(Texts.trim(row.segment()), name -> new OfSegment<>());
  }
}

package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;

/**
 * Works out the watermark, which is the least time that all partitions have reached. Variables
 * named {@code now} or {@code ...At} hold wall-clock times.
 *
 * <p>A busy partition has reached its {@link RecentTimes steady time}. A partition is idle once the
 * brokers have confirmed that all of it has been read, and it has had no impression for the idle
 * timeout. An idle partition counts as having reached the newest timestamp that any partition had
 * one timeout ago. When all partitions are idle, time runs on from the newest timestamp at the pace
 * of the wall clock.
 */
final class EventClock {
  /**
   * A longer gap between probes is an outage or a pause, during which producers may have queued.
   */
  private static final long LONGEST_GAP_MILLIS = Duration.ofSeconds(5).toMillis();

  private static final long HISTORY_MILLIS = Duration.ofMinutes(10).toMillis();

  private static final class Partition {
    PartitionProgress progress;
    long quietSince;

    /** All that was written to the partition before this time has been read. */
    long readThrough = Long.MIN_VALUE;

    // The end offset that a probe found and that the reader has yet to reach, and when it was
    // found.
    long probedAt = Long.MIN_VALUE;
    long probedEnd;

    Partition(PartitionProgress progress, long now) {
      this.progress = progress;
      this.quietSince = now;
    }

    boolean hasReached(long end) {
      return Math.max(0, progress.nextOffset()) >= end;
    }

    void probed(long end, long at) {
      if (hasReached(end) || hasReached(probedEnd)) {
        readThrough = hasReached(end) ? at : probedAt;
        probedAt = at;
        probedEnd = end;
      }
    }
  }

  private final long idleMillis;
  private final boolean endsAreFinal;
  private final Map<TopicPartition, Partition> partitions = new HashMap<>();
  private final TreeMap<Long, Long> newestByTime = new TreeMap<>();
  private long watermark = Long.MIN_VALUE;

  /**
   * Creates a clock that has had no reports.
   *
   * @param endsAreFinal whether a partition that has reached its end will be read no further, as in
   *     a backfill
   */
  EventClock(Duration idleTimeout, boolean endsAreFinal) {
    this.idleMillis = idleTimeout.toMillis();
    this.endsAreFinal = endsAreFinal;
  }

  long watermark() {
    return watermark;
  }

  void report(TopicPartition id, PartitionProgress progress, long now) {
    Partition partition = partitions.computeIfAbsent(id, key -> new Partition(progress, now));
    if (progress.impressions() != partition.progress.impressions()) {
      partition.quietSince = now;
    }
    partition.progress = progress;
  }

  /** Forgets everything, because the readers are going back to a checkpoint. */
  void rewind() {
    partitions.clear();
    newestByTime.clear();
    watermark = Long.MIN_VALUE;
  }

  /**
   * Moves the watermark on, after the brokers have answered a probe.
   *
   * @param ends for every partition, the offset that a reader had to reach to have read it all
   * @param askedAt when the brokers were asked for these offsets
   */
  void probed(Map<TopicPartition, Long> ends, long askedAt, long now) {
    if (newestByTime.isEmpty() || now - newestByTime.lastKey() > LONGEST_GAP_MILLIS) {
      partitions.values().forEach(partition -> partition.quietSince = now);
    }
    newestByTime.put(now, newest());
    newestByTime.headMap(now - idleMillis - HISTORY_MILLIS).clear();
    if (!partitions.keySet().containsAll(ends.keySet())) {
      return;
    }
    long least = Long.MAX_VALUE;
    long readThrough = Long.MAX_VALUE;
    long quietSince = Long.MIN_VALUE;
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      Partition partition = requireNonNull(partitions.get(end.getKey()));
      partition.probed(end.getValue(), askedAt);
      if (!(endsAreFinal && partition.hasReached(end.getValue()))) {
        least = Math.min(least, timeReachedBy(partition));
      }
      readThrough = Math.min(readThrough, partition.readThrough);
      quietSince = Math.max(quietSince, partition.quietSince);
    }
    if (least == Long.MAX_VALUE) {
      watermark = Long.MAX_VALUE;
    } else if (least != Long.MIN_VALUE) {
      boolean allIdle = !endsAreFinal && readThrough >= quietSince + idleMillis;
      long time = allIdle ? newest() + (readThrough - quietSince) : least;
      // One producer's fast clock must not close a period on everybody else.
      watermark = Math.max(watermark, Math.min(time, now) - 1);
    }
  }

  private long newest() {
    return partitions.values().stream().mapToLong(this::timeOf).max().orElse(Long.MIN_VALUE);
  }

  private boolean isIdle(Partition partition) {
    return partition.readThrough >= partition.quietSince + idleMillis;
  }

  private long timeOf(Partition partition) {
    return isIdle(partition) ? partition.progress.newest() : partition.progress.steady();
  }

  private long timeReachedBy(Partition partition) {
    if (!isIdle(partition)) {
      return partition.progress.steady();
    }
    Map.Entry<Long, Long> then = newestByTime.floorEntry(partition.readThrough - idleMillis);
    return Math.max(partition.progress.newest(), then == null ? Long.MIN_VALUE : then.getValue());
  }
}

package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.io.Serializable;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds gaps: offsets that transaction markers and aborted records take up. A reader never sees
 * them, and would seem to be behind for ever in a partition that ends with a gap.
 */
final class OffsetGaps implements AutoCloseable {
  /**
   * The offsets from {@code from} to before {@code next} hold no record. {@code found} says whether
   * there is a record at {@code next}.
   */
  record Gap(long from, long next, boolean found) implements Serializable {}

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Duration timeout;
  private final Map<TopicPartition, Gap> gaps = new HashMap<>();
  private Map<TopicPartition, Long> earlierOffsets = Map.of();
  private boolean closed;

  OffsetGaps(KafkaAccess kafka, Duration timeout) {
    Properties properties = kafka.consumerProperties();
    properties.put("max.poll.records", "1");
    properties.put("fetch.max.wait.ms", "10");
    properties.put("default.api.timeout.ms", String.valueOf(timeout.toMillis()));
    properties.put("request.timeout.ms", String.valueOf(timeout.toMillis()));
    // Offsets that retention has taken are no gap to skip.
    properties.put("auto.offset.reset", "none");
    this.consumer = new KafkaConsumer<>(properties);
    this.timeout = timeout;
  }

  /**
   * Looks ahead of the readers that have not moved since the last call, and returns the known gaps.
   * Where only a gap is left to read, it sets that partition's entry in {@code ends} to 0, so that
   * the partition counts as read.
   */
  synchronized Map<TopicPartition, Gap> find(
      Map<TopicPartition, Long> nextOffsets, Map<TopicPartition, Long> ends) {
    if (closed) {
      throw new IllegalStateException("the probe is closed");
    }
    gaps.keySet().retainAll(nextOffsets.keySet());
    List<TopicPartition> stuck =
        nextOffsets.entrySet().stream()
            .filter(next -> next.getValue().equals(earlierOffsets.get(next.getKey())))
            .filter(next -> next.getValue() < ends.getOrDefault(next.getKey(), 0L))
            .map(Map.Entry::getKey)
            .toList();
    if (!stuck.isEmpty()) {
      // A consumer's end is where the first open transaction starts. Beyond it, nothing is known.
      consumer
          .endOffsets(stuck)
          .forEach(
              (id, stable) -> {
                long end = requireNonNull(ends.get(id));
                if (gapAt(id, requireNonNull(nextOffsets.get(id)), Math.min(stable, end)).next()
                    >= end) {
                  ends.put(id, 0L);
                }
              });
    }
    earlierOffsets = nextOffsets;
    return Map.copyOf(gaps);
  }

  private Gap gapAt(TopicPartition partition, long from, long end) {
    Gap gap = gaps.get(partition);
    if (gap == null || gap.from() != from) {
      gap = new Gap(from, from, false);
    }
    if (!gap.found() && gap.next() < end) {
      consumer.assign(List.of(partition));
      consumer.seek(partition, gap.next());
      long deadline = System.nanoTime() + timeout.toNanos();
      while (!gap.found() && gap.next() < end && System.nanoTime() - deadline < 0) {
        var records = consumer.poll(Duration.ofMillis(10)).records(partition);
        long next = records.isEmpty() ? consumer.position(partition) : records.get(0).offset();
        gap = new Gap(from, next, !records.isEmpty());
      }
      gaps.put(partition, gap);
    }
    return gap;
  }

  @Override
  public void close() {
    consumer.wakeup();
    synchronized (this) {
      closed = true;
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}

package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicReader;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Asks the brokers how far each partition must be read for nothing to be left in it. */
final class EndProbe implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  /** The first record at or after an offset is at {@code next} or, if not found, beyond it. */
  private record Gap(long from, long next, boolean found) {}

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final String topic;
  private final @Nullable Map<TopicPartition, Long> finalEnds;
  private final Map<TopicPartition, Gap> gaps = new HashMap<>();
  private Map<TopicPartition, Long> earlierOffsets = Map.of();
  private boolean closed;

  EndProbe(KafkaAccess kafka, String topic, @Nullable Map<TopicPartition, Long> finalEnds) {
    Properties properties = kafka.consumerProperties();
    properties.put("max.poll.records", "1");
    properties.put("fetch.max.wait.ms", "10");
    properties.put("default.api.timeout.ms", String.valueOf(TIMEOUT.toMillis()));
    properties.put("request.timeout.ms", String.valueOf(TIMEOUT.toMillis()));
    this.consumer = new KafkaConsumer<>(properties);
    this.topic = topic;
    this.finalEnds = finalEnds;
  }

  /** Returns the ends of all the topic's partitions, given where the readers are. */
  synchronized Map<TopicPartition, Long> ends(Map<TopicPartition, Long> nextOffsets) {
    if (closed) {
      throw new IllegalStateException("the probe is closed");
    }
    Map<TopicPartition, Long> ends =
        new HashMap<>(
            finalEnds != null
                ? finalEnds
                : consumer.endOffsets(TopicReader.partitionsOf(topic, consumer)));
    // Transaction markers, aborted records and retention leave offsets that no reader gets to see.
    ends.replaceAll(
        (partition, end) -> {
          Long next = nextOffsets.get(partition);
          boolean stuck = next != null && next.equals(earlierOffsets.get(partition));
          return stuck && isEmpty(partition, Math.max(0, requireNonNull(next)), end) ? 0 : end;
        });
    earlierOffsets = nextOffsets;
    return ends;
  }

  private boolean isEmpty(TopicPartition partition, long from, long end) {
    if (from >= end) {
      return false;
    }
    Gap gap = gaps.get(partition);
    if (gap == null || gap.from() != from) {
      gap = new Gap(from, from, false);
    }
    if (!gap.found() && gap.next() < end) {
      consumer.assign(List.of(partition));
      consumer.seek(partition, gap.next());
      long deadline = System.nanoTime() + TIMEOUT.toNanos();
      while (!gap.found() && gap.next() < end && System.nanoTime() - deadline < 0) {
        var records = consumer.poll(Duration.ofMillis(10)).records(partition);
        long next = records.isEmpty() ? consumer.position(partition) : records.get(0).offset();
        gap = new Gap(from, next, !records.isEmpty());
      }
      gaps.put(partition, gap);
    }
    return gap.next() >= end;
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

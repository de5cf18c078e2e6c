package io.admatch.pipeline.internal.sink;

import static java.util.Objects.requireNonNull;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.flink.metrics.Gauge;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A gauge of the seconds for which readers of committed records have been stuck in some partition
 * of an output topic, with records waiting behind an open transaction. The transaction may be
 * anybody's, so the job's own checkpoints can succeed all the while.
 */
final class StalledOutput implements Gauge<Long>, AutoCloseable {
  static final String METRIC = "committedOutputStalledSeconds";

  private static final Logger LOG = LoggerFactory.getLogger(StalledOutput.class);
  private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(2);

  private record Stall(long offset, long sinceNanos) {}

  private final String topic;
  private final TopicFacts facts;
  private final ScheduledExecutorService thread;
  private final Map<TopicPartition, Stall> stalls = new ConcurrentHashMap<>();

  StalledOutput(KafkaAccess kafka, String topic) {
    this.topic = topic;
    this.facts = new TopicFacts(kafka, Duration.ofSeconds(10));
    this.thread =
        Executors.newSingleThreadScheduledExecutor(
            task -> new Thread(task, "admatch committed output of " + topic));
    var unused =
        thread.scheduleWithFixedDelay(
            this::look, BETWEEN_LOOKS.toMillis(), BETWEEN_LOOKS.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void look() {
    try {
      List<TopicPartition> partitions = facts.layoutOf(topic).partitions();
      Map<TopicPartition, Long> ends = facts.ends(partitions);
      facts
          .committedEnds(partitions)
          .forEach(
              (id, offset) -> {
                Stall before = stalls.get(id);
                if (offset >= requireNonNull(ends.get(id))) {
                  stalls.remove(id);
                } else if (before == null || before.offset() != offset) {
                  stalls.put(id, new Stall(offset, System.nanoTime()));
                }
              });
    } catch (KafkaException e) {
      // The sink itself reports an outage. A stall that is known goes on counting meanwhile.
      LOG.debug("Cannot see how far topic {} is committed", topic, e);
    }
  }

  @Override
  public Long getValue() {
    long now = System.nanoTime();
    return stalls.values().stream()
        .mapToLong(stall -> TimeUnit.NANOSECONDS.toSeconds(now - stall.sinceNanos()))
        .max()
        .orElse(0);
  }

  @Override
  public void close() {
    thread.shutdownNow();
    facts.close();
  }
}

package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.io.Serializable;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Asks the brokers how far each partition must be read for nothing to be left in it. */
final class EndProbe implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  /** The first record at or after an offset is at {@code next} or, if not found, beyond it. */
  record Gap(long from, long next, boolean found) implements Serializable {}

  /**
   * One answer.
   *
   * @param gaps the offsets ahead of each reader that are known to hold no record
   * @param replaced a topic that is no longer the one first seen under its name, or null
   */
  record Ends(
      Map<TopicPartition, Long> offsets,
      Map<TopicPartition, Gap> gaps,
      @Nullable String replaced) {}

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final TopicFacts facts;
  private final String topic;
  private final @Nullable String rosterTopic;
  private final @Nullable Map<TopicPartition, Long> finalEnds;
  private final Map<String, TopicFacts.Identity> firstSeen = new HashMap<>();
  private final Map<TopicPartition, Gap> gaps = new HashMap<>();
  private Map<TopicPartition, Long> earlierOffsets = Map.of();
  private boolean closed;

  EndProbe(
      KafkaAccess kafka,
      String topic,
      @Nullable String rosterTopic,
      @Nullable Map<TopicPartition, Long> finalEnds) {
    Properties properties = kafka.consumerProperties();
    properties.put("max.poll.records", "1");
    properties.put("fetch.max.wait.ms", "10");
    properties.put("default.api.timeout.ms", String.valueOf(TIMEOUT.toMillis()));
    properties.put("request.timeout.ms", String.valueOf(TIMEOUT.toMillis()));
    // Offsets that retention has taken are no gap to skip.
    properties.put("auto.offset.reset", "none");
    this.consumer = new KafkaConsumer<>(properties);
    this.facts = new TopicFacts(kafka, TIMEOUT);
    this.topic = topic;
    this.rosterTopic = rosterTopic;
    this.finalEnds = finalEnds;
  }

  /** Returns the ends of all the topic's partitions, given where the readers are. */
  synchronized Ends ends(Map<TopicPartition, Long> nextOffsets) {
    if (closed) {
      throw new IllegalStateException("the probe is closed");
    }
    TopicFacts.Layout layout = facts.layoutOf(topic);
    String replaced = isReplaced(topic, layout) ? topic : isRosterReplaced() ? rosterTopic : null;
    if (replaced != null) {
      return new Ends(Map.of(), Map.of(), replaced);
    }
    Map<TopicPartition, Long> ends =
        new HashMap<>(finalEnds != null ? finalEnds : facts.ends(layout.partitions()));
    // Transaction markers and aborted records take offsets that no reader gets to see.
    List<TopicPartition> stuck =
        ends.entrySet().stream()
            .filter(
                end -> {
                  Long next = nextOffsets.get(end.getKey());
                  return next != null
                      && next.equals(earlierOffsets.get(end.getKey()))
                      && next < end.getValue();
                })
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
    return new Ends(ends, Map.copyOf(gaps), null);
  }

  private boolean isReplaced(String name, TopicFacts.Layout layout) {
    return layout.identity().replaces(firstSeen.computeIfAbsent(name, key -> layout.identity()));
  }

  private boolean isRosterReplaced() {
    try {
      return rosterTopic != null && isReplaced(rosterTopic, facts.layoutOf(rosterTopic));
    } catch (UnknownTopicOrPartitionException notYetCreatedAgain) {
      return false;
    }
  }

  private Gap gapAt(TopicPartition partition, long from, long end) {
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
    return gap;
  }

  @Override
  public void close() {
    consumer.wakeup();
    facts.close();
    synchronized (this) {
      closed = true;
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}

package io.admatch.pipeline.internal.kafka;

import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;

/** Reads a topic's committed records from its beginning. */
public final class TopicReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration LONGEST_STALL = Duration.ofMinutes(1);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final String topic;
  private final Map<TopicPartition, Long> ends;

  public TopicReader(KafkaAccess kafka, String topic) {
    this(kafka, topic, false);
  }

  /** Reads the records of aborted and open transactions too, if asked to. */
  public TopicReader(KafkaAccess kafka, String topic, boolean uncommitted) {
    this.topic = topic;
    Properties properties = kafka.consumerProperties();
    if (uncommitted) {
      properties.put("isolation.level", "read_uncommitted");
    }
    this.consumer = new KafkaConsumer<>(properties);
    try {
      List<TopicPartition> partitions = partitionsOf(topic, consumer);
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      ends = consumer.endOffsets(partitions);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public static List<TopicPartition> partitionsOf(String topic, KafkaConsumer<?, ?> consumer) {
    List<PartitionInfo> partitions = consumer.partitionsFor(topic);
    if (partitions.isEmpty()) {
      throw new ServiceException("there is no topic " + topic);
    }
    return partitions.stream().map(info -> new TopicPartition(topic, info.partition())).toList();
  }

  /** The partitions whose first records have been deleted. */
  public Set<Integer> truncated() {
    return consumer.beginningOffsets(ends.keySet()).entrySet().stream()
        .filter(first -> first.getValue() > 0)
        .map(first -> first.getKey().partition())
        .collect(toSet());
  }

  /** Where each partition ended when this reader was created. */
  public Map<TopicPartition, Long> ends() {
    return ends;
  }

  /** The first record of each partition that has one. Nothing more can be read afterwards. */
  public List<ConsumerRecord<byte[], byte[]>> firstRecords() {
    Map<TopicPartition, Long> wanted = new ConcurrentHashMap<>(ends);
    List<ConsumerRecord<byte[], byte[]>> firsts = new ArrayList<>();
    readUntil(
        wanted,
        record -> {
          TopicPartition partition = new TopicPartition(topic, record.partition());
          if (wanted.remove(partition) != null) {
            firsts.add(record);
            consumer.pause(List.of(partition));
          }
        });
    return firsts;
  }

  /** Passes on every record before {@link #ends}. Fails if Kafka stops delivering. */
  public void readToEnd(Consumer<ConsumerRecord<byte[], byte[]>> action) {
    readUntil(ends, action);
  }

  private void readUntil(
      Map<TopicPartition, Long> wanted, Consumer<ConsumerRecord<byte[], byte[]>> action) {
    long left = Long.MAX_VALUE;
    long movedAt = 0;
    while (left > 0) {
      ConsumerRecords<byte[], byte[]> records =
          consumer.poll(left == Long.MAX_VALUE ? Duration.ZERO : POLL);
      long before = left;
      left = 0;
      for (Map.Entry<TopicPartition, Long> end : wanted.entrySet()) {
        records.records(end.getKey()).stream()
            .filter(record -> record.offset() < end.getValue())
            .forEach(action);
        left += Math.max(0, end.getValue() - consumer.position(end.getKey()));
      }
      if (left < before) {
        movedAt = System.nanoTime();
      } else if (System.nanoTime() - movedAt > LONGEST_STALL.toNanos()) {
        throw new ServiceException("Kafka has delivered nothing of " + topic + " for a minute");
      }
    }
  }

  /** Waits briefly for more records, wherever the topic now ends. */
  public ConsumerRecords<byte[], byte[]> poll() {
    return consumer.poll(POLL);
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}

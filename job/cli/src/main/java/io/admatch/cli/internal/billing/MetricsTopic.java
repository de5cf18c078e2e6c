package io.admatch.cli.internal.billing;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.RowDecoder;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.schema.Metrics;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Scope;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads the committed records of a metrics topic, and finds from which period on Kafka's retention
 * has deleted nothing.
 */
final class MetricsTopic {
  private final RowDecoder rows;
  private final MetricsDecoder decoder;

  /** The first record that each partition still has. */
  private final Map<Integer, FirstRecord> firstRecords = new HashMap<>();

  private final Set<Instant> periodEnds = new HashSet<>();
  private Set<Integer> truncatedPartitions = Set.of();

  private record FirstRecord(Instant periodStart, Instant end) {}

  MetricsTopic(TopicFormat format, MetricsDecoder decoder) {
    this.rows = format.decoder(Metrics.getClassSchema());
    this.decoder = decoder;
  }

  void read(KafkaAccess kafka, String topic, MetricsReader.Sink sink) {
    BrokerChecks.requireTopic(kafka, topic, "");
    try (TopicReader reader = new TopicReader(kafka, topic)) {
      reader.readToEnd(
          record -> {
            try {
              sink.add(decode(record));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
      truncatedPartitions = reader.truncated();
    }
  }

  private MetricsV4 decode(ConsumerRecord<byte[], byte[]> record) {
    try {
      MetricsV4 metrics = decoder.decode(rows.decode(record, RowDecoder.Part.VALUE).root());
      firstRecords.putIfAbsent(
          record.partition(), new FirstRecord(metrics.getPeriodStart(), metrics.getEnd()));
      if (metrics.getScope() == Scope.PERIOD) {
        periodEnds.add(metrics.getEnd());
      }
      return metrics;
    } catch (BadRecordException e) {
      throw new UnusableInputException(
          "topic %s, partition %d, offset %d: %s. Is --output-format the job's?"
              .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()));
    }
  }

  /**
   * The start of the first period whose bill cannot have been deleted. That is {@link Instant#MIN}
   * if nothing was deleted, and {@link Instant#MAX} if a partition has lost all its records.
   */
  Instant wholeFrom() {
    return truncatedPartitions.stream()
        .map(partition -> wholeFrom(firstRecords.get(partition)))
        .max(Comparator.naturalOrder())
        .orElse(Instant.MIN);
  }

  /**
   * If a partition's first record reaches to the end of its period, other segments' bills for that
   * period may have come before it and been deleted. Then only the next period is safe.
   */
  private Instant wholeFrom(@Nullable FirstRecord first) {
    return first == null
        ? Instant.MAX
        : periodEnds.contains(first.end) ? first.end : first.periodStart;
  }
}

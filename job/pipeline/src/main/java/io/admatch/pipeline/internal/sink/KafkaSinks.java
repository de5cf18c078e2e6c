package io.admatch.pipeline.internal.sink;

import io.admatch.pipeline.internal.compat.Linger;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaSinkBuilder;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.util.function.SerializableSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds the job's sinks.
 *
 * @param transactionTimeout null for at-least-once delivery
 * @param startCheck runs before a writer starts that restores nothing. It throws to refuse the
 *     start, or else returns a warning.
 * @param variesLinger whether {@link Linger} lets the producers wait longer under a backlog
 */
public record KafkaSinks(
    KafkaAccess kafka,
    TopicFormat format,
    String transactionalPrefix,
    @Nullable Duration transactionTimeout,
    SerializableSupplier<String> startCheck,
    boolean variesLinger) {

  /** How long a record waits for others to share its batch, while the job keeps up. */
  static final Duration SHORT_LINGER = Duration.ofMillis(2);

  /** How long a record waits under a backlog, unless the user gives a {@code linger.ms}. */
  private static final Duration LONG_LINGER = Duration.ofMillis(100);

  /**
   * A sink for one topic.
   *
   * @param role tells this sink's transactions from those of the others, which would fence it
   * @param largestRecord the most bytes that the producer and the topic take
   */
  public <T extends SpecificRecord> Sink<T> to(
      String topic, Schema schema, String role, int largestRecord) {
    EventSerializer<T> serializer = new EventSerializer<>(topic, schema, format);
    return new GuardedSink<>(
        kafkaSink(serializer, role),
        new RecordLimit(serializer, largestRecord),
        kafka,
        topic,
        transactionTimeout != null,
        startCheck,
        /* logsStartWarning= */ role.equals("decisions"),
        variesLinger ? backlogLinger() : null);
  }

  private Duration backlogLinger() {
    Integer millis = kafka.number("linger.ms");
    return millis == null ? LONG_LINGER : Duration.ofMillis(millis);
  }

  private <T extends SpecificRecord> KafkaSink<T> kafkaSink(
      EventSerializer<T> serializer, String role) {
    Properties properties =
        kafka.producerProperties(SHORT_LINGER, /* compressed= */ transactionTimeout != null);
    // The builder sets these itself, and warns if they are given.
    properties.keySet().removeAll(List.of("key.serializer", "value.serializer"));
    KafkaSinkBuilder<T> sink =
        KafkaSink.<T>builder().setRecordSerializer(serializer).setKafkaProducerConfig(properties);
    if (transactionTimeout == null) {
      return sink.setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE).build();
    }
    return sink.setProperty("transaction.timeout.ms", String.valueOf(transactionTimeout.toMillis()))
        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
        .setTransactionalIdPrefix(transactionalPrefix + ":" + role)
        .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
        .build();
  }
}

package io.admatch.pipeline.internal.sink;

import static java.util.Objects.requireNonNullElse;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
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
 */
public record KafkaSinks(
    KafkaAccess kafka,
    TopicFormat format,
    String transactionalPrefix,
    @Nullable Duration transactionTimeout,
    SerializableSupplier<String> startCheck) {

  /**
   * How long a record waits for others to share the producer's batch. An ad server is waiting for
   * the record, so the user's {@code linger.ms} can only shorten this time.
   */
  private static final int LONGEST_LINGER_MILLIS = 2;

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
        /* logsStartWarning= */ role.equals("decisions"));
  }

  /** Returns a warning if the user's {@code linger.ms} is longer than the sinks allow. */
  public Optional<String> lingerWarning() {
    return wantedLingerMillis() > LONGEST_LINGER_MILLIS
        ? Optional.of(
            "The job limits the Kafka property linger.ms to %d, so that no decision is delayed. Remove your longer value to end this warning."
                .formatted(LONGEST_LINGER_MILLIS))
        : Optional.empty();
  }

  private int wantedLingerMillis() {
    return requireNonNullElse(kafka.number("linger.ms"), LONGEST_LINGER_MILLIS);
  }

  Properties producerProperties() {
    int lingerMillis = Math.min(wantedLingerMillis(), LONGEST_LINGER_MILLIS);
    Properties properties =
        kafka.producerProperties(
            Duration.ofMillis(lingerMillis), /* compressed= */ transactionTimeout != null);
    // The user's own value has overridden the argument above.
    properties.setProperty("linger.ms", String.valueOf(lingerMillis));
    // The sink's builder sets these itself, and warns if they are given.
    properties.keySet().removeAll(List.of("key.serializer", "value.serializer"));
    return properties;
  }

  private <T extends SpecificRecord> KafkaSink<T> kafkaSink(
      EventSerializer<T> serializer, String role) {
    KafkaSinkBuilder<T> sink =
        KafkaSink.<T>builder()
            .setRecordSerializer(serializer)
            .setKafkaProducerConfig(producerProperties());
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

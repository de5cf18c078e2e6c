package io.admatch.pipeline.internal.compat;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.internals.RecordAccumulator;
import org.apache.kafka.clients.producer.internals.Sender;

/**
 * Cuts a Kafka producer's {@code linger.ms} short. From {@link #cut} to {@link #restore}, the
 * producer sends its records without waiting for full batches.
 *
 * <p>It does so by counting as a flush in progress, through four private fields. The public {@code
 * flush} would hold the task up until the brokers answer. Where those fields are missing, the sinks
 * use a short {@code linger.ms} instead.
 */
public final class Linger {
  private static final String PRODUCER = "currentProducer";
  private static final String ACCUMULATOR = "accumulator";
  private static final String FLUSHES = "flushesInProgress";
  private static final String SENDER = "sender";

  private final AtomicInteger flushesInProgress;
  private final Sender sender;
  private boolean isCut;

  /** Whether this version of the connector and the client has the fields that are needed. */
  public static boolean canBeCut() {
    try {
      Class<?> writer = Class.forName(KafkaSink.class.getPackageName() + ".KafkaWriter");
      return hasField(writer, PRODUCER, KafkaProducer.class)
          && hasField(KafkaProducer.class, SENDER, Sender.class)
          && hasField(KafkaProducer.class, ACCUMULATOR, RecordAccumulator.class)
          && hasField(RecordAccumulator.class, FLUSHES, AtomicInteger.class);
    } catch (ClassNotFoundException | LinkageError anotherVersion) {
      return false;
    }
  }

  private static boolean hasField(Class<?> owner, String name, Class<?> type) {
    var field = FieldUtils.getField(owner, name, /* forceAccess= */ true);
    return field != null && type.isAssignableFrom(field.getType());
  }

  /** Takes the producer that the connector's writer has now. It gets another at each checkpoint. */
  public Linger(Object kafkaWriter) throws IOException {
    Object producer = read(kafkaWriter, PRODUCER);
    flushesInProgress = (AtomicInteger) read(read(producer, ACCUMULATOR), FLUSHES);
    sender = (Sender) read(producer, SENDER);
  }

  private static Object read(Object owner, String name) throws IOException {
    try {
      return FieldUtils.readField(owner, name, /* forceAccess= */ true);
    } catch (IllegalAccessException | IllegalArgumentException e) {
      throw new IOException(
          "this TaskManager has another Kafka connector or client than the job was defined with",
          e);
    }
  }

  public void cut() {
    if (!isCut) {
      isCut = true;
      flushesInProgress.incrementAndGet();
      sender.wakeup();
    }
  }

  public void restore() {
    if (isCut) {
      isCut = false;
      flushesInProgress.decrementAndGet();
    }
  }
}

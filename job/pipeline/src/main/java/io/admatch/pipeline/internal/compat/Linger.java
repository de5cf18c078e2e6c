package io.admatch.pipeline.internal.compat;

import java.lang.reflect.Field;
import java.time.Duration;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.kafka.clients.producer.internals.Sender;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Changes a running producer's {@code linger.ms}, so that it can wait for full batches under a
 * backlog. Kafka has no public way to change that setting, so this class goes through four private
 * fields. Where they are missing, the producer simply keeps the linger that it was configured with.
 */
public final class Linger {
  private static final Logger LOG = LoggerFactory.getLogger(Linger.class);

  private final Object accumulator;
  private final Field lingerMillis;

  private final Sender sender;

  private Linger(Object kafkaWriter) throws IllegalAccessException {
    Object producer = FieldUtils.readField(kafkaWriter, "currentProducer", /* forceAccess= */ true);
    sender = (Sender) FieldUtils.readField(producer, "sender", /* forceAccess= */ true);
    accumulator = FieldUtils.readField(producer, "accumulator", /* forceAccess= */ true);
    lingerMillis = FieldUtils.getField(accumulator.getClass(), "lingerMs", /* forceAccess= */ true);
    // Setting the field once shows that it can be set.
    lingerMillis.setInt(accumulator, lingerMillis.getInt(accumulator));
  }

  /**
   * Takes the producer that the connector's writer has now. The writer gets another producer at
   * each checkpoint.
   *
   * @return null if this version of the connector or the client lacks the fields
   */
  public static @Nullable Linger of(Object kafkaWriter) {
    try {
      return new Linger(kafkaWriter);
    } catch (IllegalAccessException | RuntimeException | LinkageError e) {
      LOG.warn(
          "The producer keeps its linger.ms under a backlog, which costs some throughput: {}",
          e.toString());
      return null;
    }
  }

  public void set(Duration linger) {
    try {
      lingerMillis.setInt(accumulator, Math.toIntExact(linger.toMillis()));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("the constructor could set this field", e);
    }
    // The sender may be asleep until the end of the earlier linger.
    sender.wakeup();
  }
}

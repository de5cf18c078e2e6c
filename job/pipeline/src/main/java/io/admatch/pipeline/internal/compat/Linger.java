package io.admatch.pipeline.internal.compat;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.kafka.clients.producer.internals.Sender;

/**
 * Lets a producer send without waiting for full batches, from {@link #cut} to {@link #restore}.
 *
 * <p>It counts as a flush in progress meanwhile. A real flush would hold the task up until the
 * brokers answer, and the connector logs a line for each. A short linger would cost a tenth of the
 * peak throughput.
 */
public final class Linger {
  private final AtomicInteger flushesInProgress;
  private final Sender sender;
  private boolean isCut;

  /** For the producer that the connector's writer has now. It takes another at each checkpoint. */
  public Linger(Object kafkaWriter) throws IOException {
    Object producer = field(kafkaWriter, "currentProducer");
    flushesInProgress = (AtomicInteger) field(field(producer, "accumulator"), "flushesInProgress");
    sender = (Sender) field(producer, "sender");
  }

  private static Object field(Object owner, String name) throws IOException {
    try {
      return FieldUtils.readField(owner, name, true);
    } catch (IllegalAccessException | IllegalArgumentException e) {
      throw new IOException("this is not the Kafka connector and client that admatch brings", e);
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

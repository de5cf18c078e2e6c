package io.admatch.pipeline.internal.sink;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.flink.util.function.SupplierWithException;
import org.apache.kafka.clients.admin.Admin;

/**
 * The connector's exactly-once writer opens an admin client to start, and never closes it. Each
 * restart would leave its thread on the TaskManager, where it spins whenever the brokers are down.
 */
final class WriterAdmin {
  private WriterAdmin() {}

  /** Starts a writer and closes its admin client. */
  static <W> W startWithout(KafkaAccess kafka, SupplierWithException<W, IOException> start)
      throws IOException {
    // A writer that fails to start is out of reach, and in an outage every restart would fail.
    awaitBrokers(kafka);
    W writer = start.get();
    Field field = FieldUtils.getField(writer.getClass(), "adminClient", true);
    try {
      if (field != null && field.get(writer) instanceof Admin admin) {
        field.set(writer, null);
        admin.close(Duration.ZERO);
      }
    } catch (IllegalAccessException e) {
      throw new IOException("cannot close the admin client of Kafka's writer", e);
    }
    return writer;
  }

  private static void awaitBrokers(KafkaAccess kafka) throws IOException {
    Admin admin = kafka.admin();
    try {
      admin.describeCluster().nodes().get();
    } catch (ExecutionException e) {
      throw new IOException("cannot reach Kafka at " + kafka.servers(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for Kafka");
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}

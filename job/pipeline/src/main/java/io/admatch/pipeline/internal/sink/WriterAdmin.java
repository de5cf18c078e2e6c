package io.admatch.pipeline.internal.sink;

import io.admatch.pipeline.internal.compat.KafkaWriterInternals;
import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.io.IOException;
import java.time.Duration;
import org.apache.flink.util.function.SupplierWithException;

/**
 * Starts the connector's exactly-once writer without leaking a thread. That writer opens an admin
 * client as it starts, and never closes it. Each restart would leave the client's thread on the
 * TaskManager, where it spins whenever the brokers are down.
 */
final class WriterAdmin {
  private WriterAdmin() {}

  /** Waits for the brokers, starts a writer and closes its admin client. */
  static <W> W startWriter(
      KafkaAccess kafka, Duration patience, SupplierWithException<W, IOException> start)
      throws IOException {
    // The client of a writer that fails to start cannot be closed, and in an outage every start
    // would fail.
    new BrokerChecks(kafka, patience).close();
    W writer = start.get();
    KafkaWriterInternals.closeAdminClientOf(writer);
    return writer;
  }
}

package io.admatch.pipeline.internal.sink;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.errors.InterruptException;
import org.junit.jupiter.api.Test;

class WriterAdminTest {
  @Test
  void noWriterIsStartedWhileTheBrokersAreSilent() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      KafkaAccess kafka = new KafkaAccess("127.0.0.1:" + silent.getLocalPort(), Map.of());
      assertThatThrownBy(
              () ->
                  WriterAdmin.startWriter(
                      kafka, Duration.ofSeconds(1), () -> fail("a writer was started")))
          .hasMessageStartingWith("cannot reach Kafka at %s within 1 s", kafka.servers());
    }
  }

  @Test
  void aCancelledWaitIsNotBlamedOnTheBrokers() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      KafkaAccess kafka = new KafkaAccess("127.0.0.1:" + silent.getLocalPort(), Map.of());
      Thread.currentThread().interrupt();
      assertThatThrownBy(
              () ->
                  WriterAdmin.startWriter(
                      kafka, Duration.ofMinutes(1), () -> fail("a writer was started")))
          .isInstanceOf(InterruptException.class);
    } finally {
      Thread.interrupted();
    }
  }
}

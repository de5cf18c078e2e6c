package io.admatch.pipeline.internal.sink;

import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.fail;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WriterAdminTest {
  @Test
  void noWriterIsStartedWhileTheBrokersAreSilent() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      String servers = "127.0.0.1:" + silent.getLocalPort();
      KafkaAccess kafka =
          new KafkaAccess(
              servers, Map.of("default.api.timeout.ms", "200", "request.timeout.ms", "200"));
      assertThatIOException()
          .isThrownBy(() -> WriterAdmin.startWithout(kafka, () -> fail("a writer was started")))
          .withMessage("cannot reach Kafka at " + servers);
    }
  }
}

package io.admatch.pipeline.internal.compat;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Map;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Test;

class LingerTest {
  private record Writer(KafkaProducer<byte[], byte[]> currentProducer) {
    Object lingerMillis() throws IllegalAccessException {
      Object accumulator = FieldUtils.readField(currentProducer, "accumulator", true);
      return FieldUtils.readField(accumulator, "lingerMs", true);
    }
  }

  @Test
  void theLingerOfARunningProducerChanges() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        var producer =
            new KafkaProducer<byte[], byte[]>(
                new KafkaAccess(
                        "127.0.0.1:" + silent.getLocalPort(), Map.of("request.timeout.ms", "100"))
                    .producerProperties(Duration.ofMillis(2), false))) {
      Writer writer = new Writer(producer);
      Linger linger = Linger.of(writer);

      linger.set(Duration.ofMillis(100));
      assertThat(writer.lingerMillis()).isEqualTo(100);
      linger.set(Duration.ZERO);
      assertThat(writer.lingerMillis()).isEqualTo(0);
      producer.close(Duration.ZERO);
    }
  }

  /** An upgrade that fails this test still works, but with a fixed linger. */
  @Test
  void theConnectorOfThisBuildKeepsItsProducerInTheExpectedField() throws Exception {
    Class<?> writer = Class.forName("org.apache.flink.connector.kafka.sink.KafkaWriter");
    assertThat(writer.getDeclaredField("currentProducer").getType())
        .isAssignableTo(KafkaProducer.class);
  }

  @Test
  void aWriterOfAnotherVersionIsLeftAlone() {
    assertThat(Linger.of(new Object())).isNull();
  }
}

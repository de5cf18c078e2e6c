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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LingerTest {
  private record Writer(KafkaProducer<byte[], byte[]> currentProducer) {
    Object lingerMillis() throws IllegalAccessException {
      Object accumulator = FieldUtils.readField(currentProducer, "accumulator", true);
      return FieldUtils.readField(accumulator, "lingerMs", true);
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 100", "250, 250"})
  void theLingerIsLongOnlyUnderABacklogAndNeverBelowTheConfiguredOne(
      int configured, int underBacklog) throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        var producer =
            new KafkaProducer<byte[], byte[]>(
                new KafkaAccess(
                        "127.0.0.1:" + silent.getLocalPort(), Map.of("request.timeout.ms", "100"))
                    .producerProperties(Duration.ofMillis(configured), false))) {
      Writer writer = new Writer(producer);
      Linger linger = Linger.of(writer);

      linger.setLong(true);
      assertThat(writer.lingerMillis()).isEqualTo(underBacklog);
      linger.setLong(false);
      assertThat(writer.lingerMillis()).isEqualTo(configured);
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

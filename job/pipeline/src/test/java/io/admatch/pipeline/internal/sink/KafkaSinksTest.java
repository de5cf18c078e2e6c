package io.admatch.pipeline.internal.sink;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KafkaSinksTest {
  @ParameterizedTest
  @CsvSource({", 2", "0, 0", "1, 1", "2, 2", "3, 2", "600000, 2"})
  void theUsersLingerCanOnlyShortenTheProducersWait(String given, String inForce) {
    KafkaAccess kafka =
        new KafkaAccess("127.0.0.1:1", given == null ? Map.of() : Map.of("linger.ms", given));
    KafkaSinks sinks = new KafkaSinks(kafka, TopicFormat.AVRO, "unused", null, () -> "");

    assertThat(sinks.producerProperties()).containsEntry("linger.ms", inForce);
  }
}

package io.admatch.pipeline.internal.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.admatch.formats.internal.values.UnusableInputException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaAccessTest {
  private static KafkaAccess withLinger(String millis) {
    return new KafkaAccess("127.0.0.1:1", Map.of("linger.ms", millis));
  }

  @Test
  void aNumberIsReadWithoutItsPadding() {
    assertThat(withLinger(" 2147483647 ").number("linger.ms")).isEqualTo(Integer.MAX_VALUE);
    assertThat(withLinger("5").number("max.request.size")).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "5ms", "-1", "2147483648"})
  void aValueThatKafkaWouldRefuseIsRefusedByItsName(String given) {
    assertThatThrownBy(() -> withLinger(given).number("linger.ms"))
        .isInstanceOf(UnusableInputException.class)
        .hasMessageContaining("linger.ms");
  }
}

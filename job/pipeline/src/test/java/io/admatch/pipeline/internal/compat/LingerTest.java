package io.admatch.pipeline.internal.compat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import org.junit.jupiter.api.Test;

class LingerTest {
  /** An upgrade that fails this test still works, but its sinks fall back on a fixed linger. */
  @Test
  void theConnectorAndClientOfThisBuildHaveTheFields() {
    assertThat(Linger.canBeCut()).isTrue();
  }

  @Test
  void aWriterOfAnotherKindIsRefusedAsTheSinkStarts() {
    assertThatIOException().isThrownBy(() -> new Linger(new Object()));
  }
}

package io.admatch.cli.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RestartLimitTest {

  private final RestartLimit limit = new RestartLimit();

  private List<Boolean> fiveFailures(int secondsApart, UnaryOperator<Instant> kafkaLastSeenDown) {
    return IntStream.range(0, 5)
        .mapToObj(failure -> Instant.ofEpochSecond((long) failure * secondsApart))
        .map(now -> limit.allowsRestart(now, kafkaLastSeenDown.apply(now)))
        .toList();
  }

  @Test
  void theFourthFailureInARowIsTheLast() {
    assertThat(fiveFailures(60, now -> Instant.MIN)).startsWith(true, true, true, false);
  }

  @Test
  void failuresThatAreFarApartAreNotInARow() {
    assertThat(fiveFailures(601, now -> Instant.MIN)).containsOnly(true);
  }

  @Test
  void failuresInAnOutageDoNotCount() {
    assertThat(fiveFailures(60, now -> now.minusSeconds(10))).containsOnly(true);

    assertThat(fiveFailures(1, now -> Instant.MIN)).startsWith(true, true, true, false);
  }
}

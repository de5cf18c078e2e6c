package io.admatch.cli.internal.run;

import java.time.Duration;
import java.time.Instant;

/**
 * Decides when {@code run} gives up on a job that keeps failing. An outage of Kafka passes by
 * itself, so failures during one never count.
 */
final class RestartLimit {
  private static final int MOST_RESTARTS_IN_A_ROW = 3;

  /** A job that has run for this long without a failure starts its count afresh. */
  private static final Duration HEALTHY_AFTER = Duration.ofMinutes(10);

  /** Kafka's clients may report an outage this long after it has ended. */
  private static final Duration AFTERMATH = Duration.ofMinutes(1);

  private int restartsInARow;
  private Instant lastCounted = Instant.MIN;

  /**
   * Takes note of a failure, and returns whether the job may restart after it.
   *
   * @param kafkaLastSeenDown {@link Instant#MIN}, if Kafka has always answered
   */
  boolean allowsRestart(Instant now, Instant kafkaLastSeenDown) {
    if (now.isBefore(kafkaLastSeenDown.plus(AFTERMATH))) {
      return true;
    }
    restartsInARow = now.isAfter(lastCounted.plus(HEALTHY_AFTER)) ? 1 : restartsInARow + 1;
    lastCounted = now;
    return restartsInARow <= MOST_RESTARTS_IN_A_ROW;
  }
}

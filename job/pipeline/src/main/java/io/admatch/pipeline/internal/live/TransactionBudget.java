package io.admatch.pipeline.internal.live;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.util.TimeUtils;

/**
 * Whether a job that fails is back before the broker aborts its output. A transaction spans two
 * checkpoints, and more for each failure that is tolerated. So (tolerated + 2) × (interval +
 * checkpoint timeout) + the time for a restart must be below the transaction timeout.
 */
public record TransactionBudget(Duration transactionTimeout, Duration interval, int tolerated) {
  private static final Duration LONGEST_RESTART = Duration.ofMinutes(5);

  /** A checkpoint that may not take this long would fail too often to be of use. */
  private static final Duration SHORTEST_TIMEOUT = Duration.ofSeconds(1);

  public static TransactionBudget of(Duration transactionTimeout, ReadableConfig flink) {
    Duration pause =
        Collections.max(
            List.of(
                flink.get(CheckpointingOptions.CHECKPOINTING_INTERVAL),
                flink.get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS)));
    return new TransactionBudget(
        transactionTimeout,
        pause,
        flink.getOptional(CheckpointingOptions.TOLERABLE_FAILURE_NUMBER).orElse(0));
  }

  private Duration restart() {
    return Collections.min(List.of(LONGEST_RESTART, transactionTimeout.dividedBy(3)));
  }

  /** The longest checkpoint timeout that is safe, if any is. */
  public Optional<Duration> longestCheckpoint() {
    Duration longest =
        transactionTimeout
            .minus(restart())
            .dividedBy(tolerated + 2L)
            .minus(interval)
            .minusMillis(1)
            .truncatedTo(ChronoUnit.SECONDS);
    return Optional.of(longest).filter(timeout -> timeout.compareTo(SHORTEST_TIMEOUT) >= 0);
  }

  /** What to tell the user of a checkpoint timeout, if it is not safe. */
  public Optional<String> warning(Duration checkpointTimeout) {
    Duration needed = interval.plus(checkpointTimeout).multipliedBy(tolerated + 2L).plus(restart());
    if (needed.compareTo(transactionTimeout) < 0) {
      return Optional.empty();
    }
    return Optional.of(
        "Slow checkpoints can lose output: (%d tolerated failures + 2) x (%s interval + %s checkpoint timeout) + %s for a restart is not below the transaction timeout of %s. Lower execution.checkpointing.timeout, execution.checkpointing.tolerable-failed-checkpoints or --checkpoint-interval, or raise --transaction-timeout."
            .formatted(
                tolerated,
                text(interval),
                text(checkpointTimeout),
                text(restart()),
                text(transactionTimeout)));
  }

  private static String text(Duration duration) {
    return TimeUtils.formatWithHighestUnit(duration.truncatedTo(ChronoUnit.MILLIS));
  }
}

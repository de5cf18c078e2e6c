package io.admatch.pipeline.internal.live;

import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.util.TimeUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Checkpoints and the delivery guarantee, which only make sense together. */
public final class DeliveryOptions {
  /** Kafka's default for transaction.max.timeout.ms. */
  private static final Duration DEFAULT_TRANSACTION_TIMEOUT = Duration.ofMinutes(15);

  private static final Duration DEFAULT_CHECKPOINT_INTERVAL = Duration.ofSeconds(5);

  private enum Delivery {
    EXACTLY_ONCE,
    AT_LEAST_ONCE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  @Option(
      names = "--delivery",
      paramLabel = "MODE",
      description =
          "exactly-once (the default) commits output at each checkpoint; at-least-once needs no"
              + " transactions, and may repeat some after a failure.")
  private Delivery delivery = Delivery.EXACTLY_ONCE;

  @Option(
      names = "--checkpoint-dir",
      paramLabel = "DIR",
      description = "Where checkpoints go. Required, unless the cluster sets it.")
  private @Nullable String checkpointDir;

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "DURATION",
      description = "Time between checkpoints. Default: the cluster's, or else 5s.")
  private @Nullable Duration checkpointInterval;

  @Option(
      names = "--transaction-timeout",
      paramLabel = "DURATION",
      description = "The longest outage that exactly-once output survives. Default: 15m.")
  private @Nullable Duration transactionTimeout;

  public @Nullable String checkpointDir() {
    return checkpointDir;
  }

  /** The Flink settings that the user has given, and defaults for those the cluster lacks. */
  public Configuration flinkSettings(ReadableConfig cluster) {
    Configuration settings = new Configuration();
    if (checkpointDir != null) {
      boolean isUri = checkpointDir.matches("[a-zA-Z][\\w+.-]+:/.*");
      settings.set(
          CheckpointingOptions.CHECKPOINTS_DIRECTORY,
          isUri ? checkpointDir : "file:" + Path.of(checkpointDir).toAbsolutePath());
    }
    Duration interval =
        checkpointInterval != null
            ? checkpointInterval
            : cluster
                .getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
                .orElse(DEFAULT_CHECKPOINT_INTERVAL);
    if (!interval.isZero() && interval.toMillis() < 10) {
      throw new UnusableInputException("--checkpoint-interval must be at least 10ms");
    }
    settings.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, interval);
    boolean hasFolder =
        checkpointDir != null
            || cluster.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY).isPresent();
    if (hasFolder
        && cluster.getOptional(CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION).isEmpty()) {
      // By Flink's default, a cancel or a final failure would delete the job's only state.
      settings.set(
          CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
          ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    }
    return settings;
  }

  /**
   * Refuses combinations that could lose or repeat output.
   *
   * @param flink the settings in force
   * @return the transaction timeout, or null for at-least-once delivery
   */
  public @Nullable Duration checkedTransactionTimeout(ReadableConfig flink, KafkaAccess kafka) {
    if (delivery == Delivery.AT_LEAST_ONCE) {
      return null;
    }
    Duration interval = flink.get(CheckpointingOptions.CHECKPOINTING_INTERVAL);
    if (interval.isZero()) {
      throw new UnusableInputException(
          "--delivery exactly-once needs checkpoints: --checkpoint-interval must be above 0");
    }
    if (flink.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY).isEmpty()) {
      throw new UnusableInputException(
          "--delivery exactly-once needs checkpoints: set --checkpoint-dir, or"
              + " execution.checkpointing.dir on the cluster");
    }
    if (!flink
        .get(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE)
        .name()
        .equals(Delivery.EXACTLY_ONCE.name())) {
      throw new UnusableInputException(
          "--delivery exactly-once needs execution.checkpointing.mode EXACTLY_ONCE");
    }
    Duration timeout = timeoutFor(kafka);
    if (timeout.compareTo(interval) <= 0) {
      throw new UnusableInputException(
          "--transaction-timeout (%s) must be above --checkpoint-interval (%s)"
              .formatted(
                  TimeUtils.formatWithHighestUnit(timeout),
                  TimeUtils.formatWithHighestUnit(interval)));
    }
    return timeout;
  }

  private Duration timeoutFor(KafkaAccess kafka) {
    if (transactionTimeout != null) {
      return transactionTimeout;
    }
    Integer millis = kafka.number("transaction.timeout.ms");
    return millis == null ? DEFAULT_TRANSACTION_TIMEOUT : Duration.ofMillis(millis);
  }
}

package io.admatch.pipeline.internal.live;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.ConsumerGroup;
import io.admatch.pipeline.internal.kafka.StartPosition;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the live job, for {@code run} and the cluster jar alike. */
public final class LiveOptions {
  @Mixin public SettingsFile settingsFile = new SettingsFile();

  @Option(
      names = "--advertisers",
      paramLabel = "FILE",
      description = "The roster as a file. Without it, the roster is the advertisers topic.")
  public @Nullable Path advertisersFile;

  @Mixin public JobOptions job = new JobOptions();

  @Option(
      names = "--allowed-lateness",
      paramLabel = "DURATION",
      description = "How long a period stays open past its end. Default: 1m.")
  public Duration lateness = Duration.ofMinutes(1);

  @Option(
      names = "--idle-timeout",
      paramLabel = "DURATION",
      description =
          "How long a partition without new impressions keeps periods from closing. Default: 5s.")
  public Duration idleTimeout = Duration.ofSeconds(5);

  @Option(
      names = "--start-from",
      paramLabel = "POSITION",
      description =
          "Where a first start begins to read: earliest (the default), latest, committed, or a time such as"
              + " 2026-03-02T00:00:00Z, which goes by the Kafka records' own timestamps.")
  private String startFrom = "earliest";

  @Option(
      names = "--skip-lost-input",
      description = "If the job's offsets are gone from the topic, go on from its beginning.")
  private boolean skipsLostInput;

  @Option(
      names = "--decide-again",
      description =
          "Start although impressions that an earlier run has decided will be billed a second time.")
  public boolean decidesAgain;

  @Option(
      names = "--until-end",
      description = "Stop at the topic's present end and close all periods, for backfills.")
  public boolean untilEnd;

  @Mixin public DeliveryOptions delivery = new DeliveryOptions();

  @Option(
      names = "--group",
      paramLabel = "ID",
      description = "The consumer group. Default: admatch:<impressions topic>:<decisions topic>.")
  private @Nullable String group;

  @Option(
      names = "--transactional-prefix",
      paramLabel = "PREFIX",
      description =
          "The prefix of the job's transactional ids, which must differ between deployments. Default: as for --group.")
  private @Nullable String transactionalPrefix;

  @Mixin public KafkaOptions kafka = new KafkaOptions();
  @Mixin public InputOptions input = new InputOptions();

  public ConsumerGroup group() {
    String id = requireNonNullElse(group, deploymentName());
    return new ConsumerGroup(id, id.equals(deploymentName()));
  }

  public String transactionalPrefix() {
    return requireNonNullElse(transactionalPrefix, deploymentName());
  }

  /** No topic name has a colon, so no deployment's ids can start with another's prefix. */
  private String deploymentName() {
    return "admatch:" + kafka.topics().impressions() + ":" + kafka.topics().decisions();
  }

  public StartPosition startPosition() {
    try {
      return new StartPosition(startFrom, skipsLostInput);
    } catch (DateTimeException e) {
      throw new UnusableInputException(
          "--start-from must be earliest, latest, committed or a time such as"
              + " 2026-03-02T00:00:00Z");
    }
  }
}

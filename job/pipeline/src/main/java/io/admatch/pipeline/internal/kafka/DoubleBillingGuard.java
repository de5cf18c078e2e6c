package io.admatch.pipeline.internal.kafka;

import io.admatch.formats.internal.values.UnusableInputException;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/**
 * Refuses a start that would bill impressions a second time. An earlier run leaves two signs on
 * Kafka: its committed output shows that it ran, and its consumer group's offsets show how far it
 * had decided.
 *
 * @param decidesAgain whether the user has asked for the repeat, with {@code --decide-again}
 * @param submittedAt when this job was submitted, in epoch milliseconds. Output from then on is the
 *     job's own, which at-least-once delivery can write before the first checkpoint.
 */
public record DoubleBillingGuard(
    KafkaAccess kafka,
    Topics topics,
    ConsumerGroup group,
    StartPosition start,
    boolean decidesAgain,
    long submittedAt)
    implements Serializable {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private static final String COUNTS_BEGIN_AT_ZERO =
      "Starting without saved state, so flight counts begin at zero.";

  private static final String RESTORE_THE_NEWEST =
      "Restore the newest checkpoint or savepoint: give flink run -s the folder JOB_ID/chk-N that was written last under the checkpoint directory, or give admatch run the --checkpoint-dir that it had.";

  private static final String OR_DECIDE_AGAIN =
      "To decide them again all the same, start once with --decide-again.";

  /**
   * Checks a start that restores nothing, and returns what the user should know of it.
   *
   * @throws UnusableInputException if it would or might repeat an earlier run
   */
  public String checkStartWithoutState() {
    try (TopicFacts facts = new TopicFacts(kafka, TIMEOUT)) {
      if (!hasEarlierOutput(facts)) {
        return COUNTS_BEGIN_AT_ZERO;
      }
      List<TopicPartition> partitions = facts.existingLayoutOf(topics.impressions()).partitions();
      Map<TopicPartition, Long> decidedUntil = offsetsOfGroup(facts);
      // The ends come before the starting offsets, so that --start-from latest is never below them.
      Map<TopicPartition, Long> ends = facts.ends(partitions);
      Map<TopicPartition, Long> from =
          firstToRead(partitions, start.offsets(partitions, group.id(), facts), facts);
      long repeats = countBetween(from, decidedUntil.isEmpty() ? ends : decidedUntil);
      if (repeats == 0) {
        return COUNTS_BEGIN_AT_ZERO
            + " An earlier run has written to these topics. What it delivered counts towards no goal or capacity from here on, so lower the goals of running flights by that much. A period that it left open begins again with no impressions assigned, and its invoice will lack the earlier part.";
      }
      if (decidesAgain) {
        return COUNTS_BEGIN_AT_ZERO + " " + decidingAgain(repeats);
      }
      throw new UnusableInputException(
          decidedUntil.isEmpty()
              ? refusalOfPossibleRepeat(repeats)
              : refusalOfCertainRepeat(repeats));
    }
  }

  private String refusalOfCertainRepeat(long repeats) {
    return String.join(
        " ",
        "this start has no saved state, and " + wouldRepeat(repeats),
        RESTORE_THE_NEWEST,
        "If the state is lost, --start-from committed goes on after those records.",
        OR_DECIDE_AGAIN);
  }

  private String refusalOfPossibleRepeat(long toBeRead) {
    return String.join(
        " ",
        "this start has no saved state, but an earlier run has written to topic %s or %s. Consumer group %s does not show how far that run had read, so the %s of topic %s may be billed twice."
            .formatted(
                topics.decisions(),
                topics.metrics(),
                group.id(),
                records(toBeRead),
                topics.impressions()),
        RESTORE_THE_NEWEST,
        "If the state is lost, --start-from latest leaves those records out.",
        OR_DECIDE_AGAIN);
  }

  /**
   * Checks the offsets of a restore. The job commits the group's offsets only for a completed
   * checkpoint, so higher ones show that the restored state is not the newest.
   *
   * @return a warning, if the restore goes ahead although it may repeat an earlier run
   * @throws UnusableInputException if it would repeat an earlier run
   */
  public Optional<String> checkRestore(Map<TopicPartition, Long> restored, TopicFacts facts) {
    Map<TopicPartition, Long> decidedUntil = offsetsOfGroup(facts);
    decidedUntil
        .entrySet()
        .removeIf(end -> end.getValue() <= restored.getOrDefault(end.getKey(), Long.MAX_VALUE));
    if (decidedUntil.isEmpty()) {
      return Optional.empty();
    }
    long repeats = countBetween(firstToRead(decidedUntil.keySet(), restored, facts), decidedUntil);
    if (repeats == 0 || !hasEarlierOutput(facts)) {
      return Optional.empty();
    }
    if (decidesAgain) {
      return Optional.of("The restored state is not the newest. " + decidingAgain(repeats));
    }
    if (!group.isExclusive()) {
      // A refusal would end the job at an ordinary failover, if another job shares the group.
      return Optional.of(
          "Unless another job shares the --group, the restored state is not the newest, and "
              + wouldRepeat(repeats));
    }
    throw new UnusableInputException(
        String.join(
            " ",
            "the restored state is not the newest, and " + wouldRepeat(repeats),
            RESTORE_THE_NEWEST,
            "If that is lost, start without any state and with --start-from committed.",
            OR_DECIDE_AGAIN));
  }

  private String wouldRepeat(long repeats) {
    return "would bill twice: an earlier run has already decided %s of topic %s that it would read, as the offsets of consumer group %s show."
        .formatted(records(repeats), topics.impressions(), group.id());
  }

  private String decidingAgain(long repeats) {
    return "As --decide-again asks, up to %s of topic %s will be decided and billed a second time."
        .formatted(records(repeats), topics.impressions());
  }

  private static String records(long count) {
    return String.format(Locale.ROOT, count == 1 ? "%,d record" : "%,d records", count);
  }

  /** Each partition's wanted offset, or its beginning if retention has deleted that offset. */
  private static Map<TopicPartition, Long> firstToRead(
      Collection<TopicPartition> partitions, Map<TopicPartition, Long> wanted, TopicFacts facts) {
    Map<TopicPartition, Long> first = facts.beginnings(partitions);
    first.replaceAll((id, beginning) -> Math.max(beginning, wanted.getOrDefault(id, beginning)));
    return first;
  }

  private static long countBetween(
      Map<TopicPartition, Long> from, Map<TopicPartition, Long> until) {
    return from.entrySet().stream()
        .mapToLong(first -> Math.max(0, until.getOrDefault(first.getKey(), 0L) - first.getValue()))
        .sum();
  }

  /**
   * The group's offsets in the impressions topic. The result is empty if the job may not read them,
   * or if the user has turned their commits off, since any that are left are then outdated.
   */
  private Map<TopicPartition, Long> offsetsOfGroup(TopicFacts facts) {
    if (!kafka.commitsOffsets()) {
      return Map.of();
    }
    try {
      Map<TopicPartition, Long> offsets = facts.committed(group.id());
      offsets.keySet().removeIf(id -> !id.topic().equals(topics.impressions()));
      return offsets;
    } catch (AuthorizationException e) {
      return Map.of();
    }
  }

  /**
   * Whether an earlier run has written decisions or metrics. Rejections bill nothing, so they do
   * not count.
   */
  private boolean hasEarlierOutput(TopicFacts facts) {
    return hasEarlierOutput(topics.decisions(), facts) || hasEarlierOutput(topics.metrics(), facts);
  }

  private boolean hasEarlierOutput(String topic, TopicFacts facts) {
    TopicFacts.Layout layout = facts.layoutIfPresent(topic);
    if (layout == null
        || facts.ends(layout.partitions()).values().stream().allMatch(end -> end == 0)) {
      return false;
    }
    try (TopicReader reader = new TopicReader(kafka, topic)) {
      // What retention has deleted may well have been billed.
      return !reader.truncated().isEmpty()
          || reader.firstRecords().stream().anyMatch(first -> first.timestamp() < submittedAt);
    } catch (AuthorizationException mayNotRead) {
      // At-least-once delivery needs no right to read its output, and the offsets tell enough.
      Map<TopicPartition, Long> ownOutputBegins =
          facts.firstFrom(Instant.ofEpochMilli(submittedAt), layout.partitions());
      return ownOutputBegins.values().stream().anyMatch(offset -> offset > 0);
    }
  }
}

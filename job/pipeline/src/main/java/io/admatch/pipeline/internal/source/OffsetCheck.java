package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.kafka.ServiceException;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks a reader's offsets against the topic before it starts. The topic may have lost records or
 * been created again, and the offsets may be from an outdated checkpoint.
 */
final class OffsetCheck {
  private static final Logger LOG = LoggerFactory.getLogger(OffsetCheck.class);

  private final InputTopics topics;

  OffsetCheck(InputTopics topics) {
    this.topics = topics;
  }

  /** Returns the splits that can be read, each with a real offset and the identity of its topic. */
  List<TimedSplit> check(List<KafkaPartitionSplit> splits) {
    Map<String, List<TimedSplit>> byTopic =
        splits.stream().map(TimedSplit::of).collect(groupingBy(TimedSplit::getTopic));
    List<TimedSplit> checked = new ArrayList<>();
    try (TopicFacts facts = new TopicFacts(topics.kafka(), Duration.ofMinutes(1))) {
      byTopic.forEach(
          (topic, own) -> {
            if (topics.names().contains(topic)) {
              checked.addAll(check(own, facts.existingLayoutOf(topic), facts));
            } else {
              own.stream()
                  .filter(split -> !split.isRoster)
                  .forEach(
                      split -> report(split, "it is no part of the impressions topic any more"));
            }
          });
    }
    return checked;
  }

  /** Refuses restored splits that are behind what an earlier run has decided and committed. */
  void checkIsNewest(List<KafkaPartitionSplit> restored) {
    Map<TopicPartition, Long> offsets = SplitAssignments.offsetsOf(restored);
    try (TopicFacts facts = new TopicFacts(topics.kafka(), Duration.ofMinutes(1))) {
      topics.repeats().checkRestore(offsets, facts).ifPresent(LOG::warn);
    } catch (UnusableInputException refusal) {
      throw new SuppressRestartsException(refusal);
    }
  }

  private List<TimedSplit> check(
      List<TimedSplit> splits, TopicFacts.Layout layout, TopicFacts facts) {
    Set<TopicPartition> present = new HashSet<>(layout.partitions());
    // A topic never shrinks, but the broker that answered may not know its newest partitions yet.
    splits.stream()
        .filter(split -> split.identity.equals(layout.identity()))
        .forEach(split -> present.add(split.getTopicPartition()));
    Map<TopicPartition, Long> beginnings = facts.beginnings(present);
    Map<TopicPartition, Long> ends = facts.ends(present);
    List<TimedSplit> checked = new ArrayList<>();
    for (TimedSplit split : splits) {
      TopicPartition id = split.getTopicPartition();
      long beginning = beginnings.getOrDefault(id, 0L);
      String loss =
          present.contains(id)
              ? lossIn(split, layout, beginning, requireNonNull(ends.get(id)))
              : "it is gone, since the topic was deleted and created again";
      // Nothing of the roster is lost, since every start loads it whole.
      if (loss != null && !topics.isRoster(id.topic())) {
        report(split, loss);
      }
      if (present.contains(id)) {
        long offset =
            loss != null || split.getStartingOffset() < 0 ? beginning : split.getStartingOffset();
        checked.add(
            new TimedSplit(
                id,
                offset,
                split.newest,
                split.steady,
                layout.identity(),
                topics.isRoster(id.topic())));
      }
    }
    return checked;
  }

  private static @Nullable String lossIn(
      TimedSplit split, TopicFacts.Layout layout, long beginning, long end) {
    long offset = split.getStartingOffset();
    if (layout.identity().replaces(split.identity)) {
      return "the topic was deleted and created again, so whatever followed offset "
          + offset
          + " in the old one is gone";
    }
    if (offset > end) {
      return "the job had read to offset %d, but it now ends at %d, so it was cut back or created again"
          .formatted(offset, end);
    }
    return offset >= 0 && offset < beginning
        ? "offsets %d to %d were deleted before the job had read them"
            .formatted(offset, beginning - 1)
        : null;
  }

  private void report(TimedSplit split, String cause) {
    String loss = "partition %d of %s: %s".formatted(split.getPartition(), split.getTopic(), cause);
    if (!topics.start().skipsLostInput()) {
      throw new SuppressRestartsException(
          new ServiceException(
              "input is lost in "
                  + loss
                  + ". To go on from the beginning of what is left, start once with --skip-lost-input"));
    }
    LOG.warn("Going on from the beginning of what is left, although input is lost in {}", loss);
  }

  /**
   * Fails if the topic of newly assigned splits has been replaced since. Otherwise {@link #check}
   * might drop some that the enumerator counts as held.
   */
  void checkSameTopics(List<KafkaPartitionSplit> assigned) {
    try (TopicFacts facts = new TopicFacts(topics.kafka(), Duration.ofMinutes(1))) {
      facts.requireSameTopics(
          assigned.stream()
              .map(TimedSplit::of)
              .collect(toMap(TimedSplit::getTopic, split -> split.identity, (one, other) -> one)));
    }
  }
}

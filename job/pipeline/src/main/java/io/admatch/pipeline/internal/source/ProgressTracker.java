package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;

import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a reader's position in each of its partitions: the next offset, and the timestamps from
 * which the watermark is worked out.
 */
final class ProgressTracker {

  /** How far the reader has got in one partition. */
  static final class Position {
    private final TopicPartition partition;
    private final TopicFacts.Identity identity;
    private final RecentTimes recent;
    private long nextOffset;
    private long newest;

    private Position(TimedSplit split) {
      partition = split.getTopicPartition();
      identity = split.identity;
      recent = new RecentTimes(split.steady);
      nextOffset = split.getStartingOffset();
      newest = split.newest;
    }

    void noteTimestamp(long timestamp) {
      newest = Math.max(newest, timestamp);
      recent.add(timestamp);
    }

    String topicId() {
      return identity.topic();
    }
  }

  private final InputTopics topics;
  private final Map<TopicPartition, Position> positions = new HashMap<>();

  /** The position of the last record. Records come in long runs from one partition. */
  private @Nullable Position current;

  ProgressTracker(InputTopics topics) {
    this.topics = topics;
  }

  void track(TimedSplit split) {
    positions.put(split.getTopicPartition(), new Position(split));
    current = null;
  }

  /** Notes that a record has been read, and returns the position in its partition. */
  Position movePast(ConsumerRecord<?, ?> record) {
    if (current == null
        || current.partition.partition() != record.partition()
        || !current.partition.topic().equals(record.topic())) {
      current =
          requireNonNull(positions.get(new TopicPartition(record.topic(), record.partition())));
    }
    current.nextOffset = record.offset() + 1;
    return current;
  }

  /** The identity of each topic that the reader has partitions of, by the topic's name. */
  Map<String, TopicFacts.Identity> identities() {
    Map<String, TopicFacts.Identity> identities = new HashMap<>();
    positions.forEach((id, at) -> identities.put(id.topic(), at.identity));
    return identities;
  }

  Map<TopicPartition, PartitionProgress> progress() {
    Map<TopicPartition, PartitionProgress> progress = new HashMap<>();
    positions.forEach(
        (partition, at) ->
            progress.put(
                partition,
                new PartitionProgress(
                    at.nextOffset,
                    at.newest,
                    at.recent.steady(System.currentTimeMillis()),
                    at.recent.count())));
    return progress;
  }

  /** Moves past offsets that hold no record, so that their deletion is never taken for a loss. */
  void skip(Map<TopicPartition, OffsetGaps.Gap> gaps) {
    gaps.forEach(
        (partition, gap) -> {
          Position position = positions.get(partition);
          if (position != null && position.nextOffset == gap.from()) {
            position.nextOffset = gap.next();
          }
        });
  }

  List<KafkaPartitionSplit> splits() {
    List<KafkaPartitionSplit> splits = new ArrayList<>();
    progress()
        .forEach(
            (id, at) ->
                splits.add(
                    new TimedSplit(
                        id,
                        at.nextOffset(),
                        at.newest(),
                        at.steady(),
                        requireNonNull(positions.get(id)).identity,
                        topics.isRoster(id.topic()))));
    return splits;
  }
}

package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.pipeline.internal.records.InputDeserializer;
import io.admatch.pipeline.internal.records.RecordDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Decodes records, and notes how far that has got in each of a reader's partitions. */
final class ProgressTracker extends InputDeserializer {
  private static final long serialVersionUID = 1;

  private static final class Position {
    final TopicPartition partition;
    long nextOffset;
    long newest;
    final RecentTimes recent;
    final TopicFacts.Identity identity;

    Position(TimedSplit split) {
      partition = split.getTopicPartition();
      nextOffset = split.getStartingOffset();
      newest = split.newest;
      recent = new RecentTimes(split.steady);
      identity = split.identity;
    }
  }

  private final transient Map<TopicPartition, Position> positions = new HashMap<>();
  private transient @Nullable Position current;

  ProgressTracker(RecordDecoder.Factory decoders) {
    super(decoders);
  }

  void track(TimedSplit split) {
    positions.put(split.getTopicPartition(), new Position(split));
    current = null;
  }

  @Override
  protected void decoded(ConsumerRecord<byte[], byte[]> record, List<Input> inputs) {
    Position position = current;
    if (position == null
        || position.partition.partition() != record.partition()
        || !position.partition.topic().equals(record.topic())) {
      position =
          requireNonNull(positions.get(new TopicPartition(record.topic(), record.partition())));
      current = position;
    }
    position.nextOffset = record.offset() + 1;
    for (int i = 0; i < inputs.size(); i++) {
      if (inputs.get(i) instanceof Input.Arrival arrival) {
        position.newest = Math.max(position.newest, arrival.timestamp());
        position.recent.add(arrival.timestamp());
      }
    }
  }

  Map<TopicPartition, Progress> progress() {
    Map<TopicPartition, Progress> progress = new HashMap<>();
    positions.forEach(
        (partition, at) ->
            progress.put(
                partition,
                new Progress(
                    at.nextOffset,
                    at.newest,
                    at.recent.steady(System.currentTimeMillis()),
                    at.recent.count())));
    return progress;
  }

  /** Moves past offsets that hold no record, so that their deletion is never taken for a loss. */
  void skip(Map<TopicPartition, EndProbe.Gap> gaps) {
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
                        requireNonNull(positions.get(id)).identity)));
    return splits;
  }
}

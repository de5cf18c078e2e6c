package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.records.InputDeserializer;
import io.admatch.pipeline.internal.records.RecordDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    long impressions;

    Position(TimedSplit split) {
      partition = split.getTopicPartition();
      nextOffset = split.getStartingOffset();
      newest = split.newest;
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
        position.impressions++;
      }
    }
  }

  Map<TopicPartition, Progress> progress() {
    Map<TopicPartition, Progress> progress = new HashMap<>();
    positions.forEach(
        (partition, at) ->
            progress.put(partition, new Progress(at.nextOffset, at.newest, at.impressions)));
    return progress;
  }
}

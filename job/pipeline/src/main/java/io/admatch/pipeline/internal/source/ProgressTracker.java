package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.state.InputType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Decodes records, and notes how far that has got in each of a reader's partitions. */
final class ProgressTracker implements KafkaRecordDeserializationSchema<Input> {
  private static final long serialVersionUID = 1;

  private static final class Position {
    final TopicPartition partition;
    long nextOffset;
    long newest;
    final RecentTimes recent;
    final TopicFacts.Identity identity;
    final RecordDecoder decoder;

    Position(TimedSplit split, RecordDecoder decoder) {
      this.decoder = decoder;
      partition = split.getTopicPartition();
      nextOffset = split.getStartingOffset();
      newest = split.newest;
      recent = new RecentTimes(split.steady);
      identity = split.identity;
    }
  }

  private final InputTopics topics;
  private final transient Map<TopicPartition, Position> positions = new HashMap<>();
  private final transient Map<String, RecordDecoder> decoders = new HashMap<>();
  private transient @Nullable Position current;

  ProgressTracker(InputTopics topics) {
    this.topics = topics;
  }

  void track(TimedSplit split) {
    RecordDecoder decoder = decoders.computeIfAbsent(split.getTopic(), topics::decoderFor);
    positions.put(split.getTopicPartition(), new Position(split, decoder));
    current = null;
  }

  @Override
  public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Input> out) {
    Position position = current;
    if (position == null
        || position.partition.partition() != record.partition()
        || !position.partition.topic().equals(record.topic())) {
      position =
          requireNonNull(positions.get(new TopicPartition(record.topic(), record.partition())));
      current = position;
    }
    List<Input> inputs = position.decoder.decode(record);
    position.nextOffset = record.offset() + 1;
    for (int i = 0; i < inputs.size(); i++) {
      Input input = inputs.get(i);
      if (input instanceof Input.Impression impression) {
        position.newest = Math.max(position.newest, impression.timestamp());
        position.recent.add(impression.timestamp());
      } else if (input instanceof Input.RosterUpdate update) {
        input = update.stamped(position.identity.topic(), record.key(), record.timestamp());
      }
      out.collect(input);
    }
  }

  @Override
  public TypeInformation<Input> getProducedType() {
    return new InputType();
  }

  /** Of the topics that it has partitions of, by name. */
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

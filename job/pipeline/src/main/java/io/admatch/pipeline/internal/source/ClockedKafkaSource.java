package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.StartPosition;
import io.admatch.pipeline.internal.records.InputDeserializer;
import io.admatch.pipeline.internal.records.RecordDecoder;
import java.io.IOException;
import java.time.Duration;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link KafkaSource} of impressions that emits its own watermarks, by the {@link EventClock}.
 *
 * @param rosterTopic watched, since nothing else notices if it is created again; null for a file
 * @param backfill null to read on for ever
 */
public record ClockedKafkaSource(
    KafkaAccess kafka,
    String topic,
    @Nullable String rosterTopic,
    String group,
    StartPosition start,
    RecordDecoder.Factory decoders,
    Duration idleTimeout,
    @Nullable Backfill backfill)
    implements Source<Input, KafkaPartitionSplit, KafkaSourceEnumState> {

  private KafkaSource<Input> kafkaSource(InputDeserializer deserializer) {
    return KafkaSource.<Input>builder()
        .setProperties(kafka.consumerProperties())
        // A new partition holds event time back until it is discovered.
        .setProperty(KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key(), "30000")
        .setTopics(topic)
        .setGroupId(group)
        .setStartingOffsets(start)
        .setDeserializer(deserializer)
        .build();
  }

  private KafkaSource<Input> kafkaSource() {
    return kafkaSource(new InputDeserializer(decoders));
  }

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.CONTINUOUS_UNBOUNDED;
  }

  @Override
  public SourceReader<Input, KafkaPartitionSplit> createReader(SourceReaderContext context)
      throws Exception {
    ProgressTracker tracker = new ProgressTracker(decoders);
    return new ClockedReader(
        kafkaSource(tracker).createReader(context),
        context,
        tracker,
        new OffsetCheck(kafka, topic, start.skipsLostInput()),
        backfill);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return clocked(kafkaSource().createEnumerator(context), context);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state)
      throws IOException {
    return clocked(kafkaSource().restoreEnumerator(context, state), context);
  }

  private ClockedEnumerator clocked(
      SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> enumerator,
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return new ClockedEnumerator(
        enumerator,
        context,
        new EventClock(idleTimeout, backfill != null),
        new EndProbe(kafka, topic, rosterTopic, backfill == null ? null : backfill.ends()));
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return new TimedSplit.Serializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return kafkaSource().getEnumeratorCheckpointSerializer();
  }
}

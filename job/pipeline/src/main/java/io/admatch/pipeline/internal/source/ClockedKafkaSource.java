package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.Lineage;
import java.time.Duration;
import java.util.Properties;
import java.util.Set;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.lineage.LineageUtil;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.lineage.LineageVertex;
import org.apache.flink.streaming.api.lineage.LineageVertexProvider;
import org.jspecify.annotations.Nullable;

/**
 * The job's Kafka source. It reads impressions and roster updates with the readers of Flink's
 * {@link KafkaSource}, and emits watermarks of its own from the {@link EventClock}. Flink's own
 * idleness goes by a timeout alone, and so could take a backlog for silence and close a period too
 * early.
 *
 * <p>One source reads both topics. Flink never starts a finished source again, and in a backfill a
 * separate source for the roster would finish first.
 *
 * @param backfill where to stop, or null to read on for ever
 */
public record ClockedKafkaSource(
    InputTopics topics, Duration idleTimeout, @Nullable Backfill backfill)
    implements Source<Input, KafkaPartitionSplit, KafkaSourceEnumState>, LineageVertexProvider {
  private KafkaSource<Input> kafkaSource(ProgressTracker tracker) {
    Properties properties = topics.kafka().consumerProperties();
    // The builder sets this one itself, and warns if it is given.
    properties.remove("auto.offset.reset");
    return KafkaSource.<Input>builder()
        .setProperties(properties)
        .setTopics(topics.names())
        .setGroupId(topics.group())
        // This setting only turns the reset of offsets off. A reader whose offsets are gone then
        // fails, and on its restart says what was lost.
        .setStartingOffsets(OffsetsInitializer.committedOffsets())
        .setDeserializer(new InputDeserializer(topics, tracker))
        .build();
  }

  @Override
  public LineageVertex getLineageVertex() {
    return LineageUtil.sourceLineageVertexOf(Lineage.of(topics.kafka(), topics.names()));
  }

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.CONTINUOUS_UNBOUNDED;
  }

  @Override
  public SourceReader<Input, KafkaPartitionSplit> createReader(SourceReaderContext context)
      throws Exception {
    ProgressTracker tracker = new ProgressTracker(topics);
    return new ClockedReader(
        kafkaSource(tracker).createReader(context), context, tracker, topics, backfill);
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> createEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    return restoreEnumerator(context, new KafkaSourceEnumState(Set.of(), false));
  }

  @Override
  public SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> restoreEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context, KafkaSourceEnumState state) {
    return new ClockedEnumerator(
        context,
        topics,
        new SplitAssignments(state),
        new EventClock(idleTimeout, backfill != null),
        new TopicProbe(topics, backfill));
  }

  @Override
  public SimpleVersionedSerializer<KafkaPartitionSplit> getSplitSerializer() {
    return new TimedSplit.Serializer();
  }

  @Override
  public SimpleVersionedSerializer<KafkaSourceEnumState> getEnumeratorCheckpointSerializer() {
    return kafkaSource(new ProgressTracker(topics)).getEnumeratorCheckpointSerializer();
  }
}

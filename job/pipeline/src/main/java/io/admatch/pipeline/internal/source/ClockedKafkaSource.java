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
 * Reads the impressions and the roster's updates with a {@link KafkaSource}'s readers, and emits
 * its own watermarks, by the {@link EventClock}. One source reads both, since Flink never starts a
 * source again that has finished, and in a backfill one for the roster would finish first.
 *
 * @param backfill null to read on for ever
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
        // Only for its lack of a reset: the reader fails, and on its restart says what was lost.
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

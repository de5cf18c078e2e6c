package io.admatch.pipeline.internal.kafka;

import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.Map;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.kafka.clients.consumer.OffsetResetStrategy;
import org.apache.kafka.common.TopicPartition;

/**
 * Where a first start reads from. A restore goes by its checkpoint instead.
 *
 * @param position {@code earliest}, {@code latest}, {@code committed} or an ISO-8601 instant
 * @param skipsLostInput whether to go on with what is left when the job's offsets are gone
 */
public record StartPosition(String position, boolean skipsLostInput) implements OffsetsInitializer {

  public StartPosition {
    initializerOf(position);
  }

  private static OffsetsInitializer initializerOf(String position) {
    return switch (position) {
      case "earliest" -> OffsetsInitializer.earliest();
      case "latest" -> OffsetsInitializer.latest();
      // Unlike committedOffsets(), this gives real offsets, which the event clock needs.
      case "committed" -> OffsetsInitializer.offsets(Map.of());
      default ->
          OffsetsInitializer.timestamp(OffsetDateTime.parse(position).toInstant().toEpochMilli());
    };
  }

  @Override
  public Map<TopicPartition, Long> getPartitionOffsets(
      Collection<TopicPartition> partitions, PartitionOffsetsRetriever retriever) {
    return initializerOf(position).getPartitionOffsets(partitions, retriever);
  }

  /** Without a reset, the reader fails, and on its restart says what was lost. */
  @Override
  @SuppressWarnings("deprecation") // The connector's interface names this type.
  public OffsetResetStrategy getAutoOffsetResetStrategy() {
    return skipsLostInput ? OffsetResetStrategy.EARLIEST : OffsetResetStrategy.NONE;
  }
}

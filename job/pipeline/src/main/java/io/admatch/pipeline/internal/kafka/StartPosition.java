package io.admatch.pipeline.internal.kafka;

import java.io.Serializable;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * Where a first start reads from. A restore goes by its checkpoint instead.
 *
 * @param position {@code earliest}, {@code latest}, {@code committed} or an ISO-8601 instant
 * @param skipsLostInput whether to go on with what is left when the job's offsets are gone
 */
public record StartPosition(String position, boolean skipsLostInput) implements Serializable {
  public StartPosition {
    if (!position.matches("earliest|latest|committed")) {
      var unused = OffsetDateTime.parse(position);
    }
  }

  /** The offsets to start from. A partition that has none starts from its beginning. */
  public Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, String group, TopicFacts facts) {
    return switch (position) {
      case "earliest" -> Map.of();
      case "latest" -> facts.ends(partitions);
      case "committed" -> facts.committed(group);
      default -> facts.firstFrom(OffsetDateTime.parse(position).toInstant(), partitions);
    };
  }
}

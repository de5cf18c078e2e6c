package io.admatch.pipeline.internal.source;

import java.io.Serializable;
import java.util.Map;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;

/**
 * The offsets at which {@code --until-end} stops reading. Event time then ends, and all periods
 * close.
 *
 * @param finishesJob whether the job then finishes. Flink deletes a finished job's checkpoints, so
 *     a caller that wants to resume stops the job with a savepoint instead.
 */
public record Backfill(Map<TopicPartition, Long> ends, boolean finishesJob)
    implements Serializable {

  KafkaPartitionSplit bound(KafkaPartitionSplit split) {
    TopicPartition partition = split.getTopicPartition();
    return new KafkaPartitionSplit(
        partition, split.getStartingOffset(), ends.getOrDefault(partition, 0L));
  }
}

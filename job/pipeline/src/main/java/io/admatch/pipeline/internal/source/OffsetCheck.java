package io.admatch.pipeline.internal.source;

import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.ServiceException;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes sure that the offsets from which a reader starts still mean what they did. */
record OffsetCheck(KafkaAccess kafka, String topic, boolean skipsLostInput) {
  private static final Logger LOG = LoggerFactory.getLogger(OffsetCheck.class);

  /** Returns the splits at real offsets, and marked with the topic that those are in. */
  List<TimedSplit> check(List<KafkaPartitionSplit> splits) {
    try (TopicFacts facts = new TopicFacts(kafka, Duration.ofMinutes(1))) {
      TopicFacts.Layout layout = facts.layoutOf(topic);
      Map<TopicPartition, Long> beginnings = facts.beginnings(layout.partitions());
      Map<TopicPartition, Long> ends = facts.ends(layout.partitions());
      List<TimedSplit> checked = new ArrayList<>();
      for (KafkaPartitionSplit each : splits) {
        TimedSplit split = TimedSplit.of(each);
        TopicPartition partition = split.getTopicPartition();
        long beginning = beginnings.getOrDefault(partition, 0L);
        String loss = lossIn(split, layout, beginning, ends.getOrDefault(partition, -1L));
        if (loss != null) {
          report(
              "partition %d of %s: %s".formatted(partition.partition(), partition.topic(), loss));
        }
        if (beginnings.containsKey(partition)) {
          long offset =
              loss != null || split.getStartingOffset() < 0 ? beginning : split.getStartingOffset();
          checked.add(
              new TimedSplit(partition, offset, split.newest, split.steady, layout.identity()));
        }
      }
      return checked;
    }
  }

  private @Nullable String lossIn(
      TimedSplit split, TopicFacts.Layout layout, long beginning, long end) {
    long offset = split.getStartingOffset();
    if (!layout.partitions().contains(split.getTopicPartition())) {
      return "it is no part of the impressions topic any more";
    }
    if (layout.identity().replaces(split.identity)) {
      return "the topic was deleted and created again, so whatever followed offset "
          + offset
          + " in the old one is gone";
    }
    if (offset > end) {
      return "the job had read to offset %d, but it now ends at %d, so it was cut back or created again"
          .formatted(offset, end);
    }
    return offset >= 0 && offset < beginning
        ? "offsets %d to %d were deleted before the job had read them"
            .formatted(offset, beginning - 1)
        : null;
  }

  private void report(String loss) {
    if (!skipsLostInput) {
      throw new SuppressRestartsException(
          new ServiceException(
              "input is lost in "
                  + loss
                  + ". To go on from the partition's beginning, start once with --skip-lost-input"));
    }
    LOG.warn("Going on from the beginning, although input is lost in {}", loss);
  }
}

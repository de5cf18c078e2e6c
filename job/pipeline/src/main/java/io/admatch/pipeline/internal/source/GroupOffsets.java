package io.admatch.pipeline.internal.source;

import static java.util.stream.Collectors.toMap;

import io.admatch.formats.internal.values.Texts;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Commits a reader's checkpointed offsets to its consumer group at once. The connector's reader
 * commits them too, but only between two polls, which is up to ten seconds later on a quiet topic
 * and never before a stop. {@code --start-from committed} would then repeat impressions.
 */
final class GroupOffsets implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(GroupOffsets.class);

  private final InputTopics topics;
  private final Admin admin;
  private final TreeMap<Long, Map<TopicPartition, OffsetAndMetadata>> byCheckpoint =
      new TreeMap<>();

  GroupOffsets(InputTopics topics) {
    this.topics = topics;
    this.admin = topics.kafka().admin();
  }

  void taken(long checkpoint, Map<TopicPartition, PartitionProgress> progress) {
    byCheckpoint.put(
        checkpoint,
        progress.entrySet().stream()
            .filter(at -> !topics.isRoster(at.getKey().topic()))
            .collect(
                toMap(Map.Entry::getKey, at -> new OffsetAndMetadata(at.getValue().nextOffset()))));
  }

  void completed(long checkpoint) {
    Map<TopicPartition, OffsetAndMetadata> offsets = byCheckpoint.get(checkpoint);
    byCheckpoint.headMap(checkpoint, true).clear();
    if (offsets != null && !offsets.isEmpty() && topics.kafka().commitsOffsets()) {
      var unused =
          admin
              .alterConsumerGroupOffsets(topics.group(), offsets)
              .all()
              .whenComplete(
                  (done, failure) -> {
                    if (failure != null) {
                      LOG.warn(
                          "Cannot commit the offsets of group {}: {}",
                          topics.group(),
                          Texts.firstLine(failure));
                    }
                  });
    }
  }

  /** Waits a little for a commit that is under way. */
  @Override
  public void close() {
    admin.close(TopicProbe.TIMEOUT);
  }
}

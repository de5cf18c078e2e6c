package io.admatch.pipeline.internal.source;

import static java.util.stream.Collectors.toMap;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;

/**
 * Knows which reader has which partition. It goes by what the readers report and not by a record of
 * its own, so a partition that no reader has is always handed out.
 */
final class SplitAssignments {
  /** The partitions of each reader that has reported since it last started. */
  private final Map<Integer, Set<TopicPartition>> held = new HashMap<>();

  /** Where to start the partitions that were handed out, if no reader's checkpoint has them. */
  private final Map<TopicPartition, Long> returned = new HashMap<>();

  private boolean hasStarted;

  SplitAssignments(KafkaSourceEnumState saved) {
    hasStarted = saved.initialDiscoveryFinished();
    takeBack(offsetsOf(saved.unassignedSplits()));
  }

  KafkaSourceEnumState save() {
    List<KafkaPartitionSplit> unassigned = new ArrayList<>();
    returned.forEach((id, offset) -> unassigned.add(new KafkaPartitionSplit(id, offset)));
    return new KafkaSourceEnumState(List.of(), unassigned, hasStarted);
  }

  /** Whether the partitions of the job's first start have been handed out. */
  boolean hasStarted() {
    return hasStarted;
  }

  void forget(int reader) {
    held.remove(reader);
  }

  static Map<TopicPartition, Long> offsetsOf(Collection<KafkaPartitionSplit> splits) {
    return splits.stream()
        .collect(
            toMap(KafkaPartitionSplit::getTopicPartition, KafkaPartitionSplit::getStartingOffset));
  }

  void takeBack(Map<TopicPartition, Long> offsets) {
    returned.putAll(offsets);
  }

  /**
   * Keeps the first starting offsets that were found, so that "latest" does not move on while the
   * readers start.
   */
  void fixStart(List<TimedSplit> partitions) {
    if (!hasStarted) {
      partitions.forEach(
          split -> returned.putIfAbsent(split.getTopicPartition(), split.getStartingOffset()));
    }
  }

  void report(int reader, Set<TopicPartition> partitions) {
    held.computeIfAbsent(reader, key -> new HashSet<>()).addAll(partitions);
  }

  /** Hands out the partitions that no reader has, once all readers have reported. */
  Map<Integer, List<KafkaPartitionSplit>> handOut(List<TimedSplit> partitions, int readers) {
    if (held.size() < readers) {
      return Map.of();
    }
    Map<Integer, List<KafkaPartitionSplit>> handedOut = new HashMap<>();
    for (TimedSplit split : partitions) {
      TopicPartition id = split.getTopicPartition();
      if (held.values().stream().noneMatch(own -> own.contains(id))) {
        int reader = id.partition() % readers;
        report(reader, Set.of(id));
        handedOut
            .computeIfAbsent(reader, key -> new ArrayList<>())
            .add(
                TimedSplit.unread(
                    id, returned.getOrDefault(id, split.getStartingOffset()), split.identity));
      }
    }
    returned.clear();
    hasStarted = true;
    return handedOut;
  }
}

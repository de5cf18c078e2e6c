package io.admatch.pipeline.internal.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class SplitAssignmentsTest {
  private static final TopicPartition FIRST = new TopicPartition("impressions", 0);
  private static final TopicPartition SECOND = new TopicPartition("impressions", 1);
  private static final List<TimedSplit> BOTH =
      Stream.of(FIRST, SECOND)
          .map(id -> TimedSplit.unread(id, 0, TopicFacts.Identity.UNKNOWN))
          .toList();

  private static Map<TopicPartition, Long> handedOut(SplitAssignments assignments, int readers) {
    return SplitAssignments.offsetsOf(
        assignments.handOut(BOTH, readers).values().stream().flatMap(List::stream).toList());
  }

  @Test
  void aPartitionThatOnlyAnEarlierEnumeratorCountsAsAssignedIsHandedOutOnce() {
    List<KafkaPartitionSplit> assigned = List.copyOf(BOTH);
    SplitAssignments assignments =
        new SplitAssignments(new KafkaSourceEnumState(assigned, List.of(), true));
    assignments.report(0, Set.of());
    assertThat(handedOut(assignments, 2)).isEmpty();
    assignments.report(1, Set.of(FIRST));
    assertThat(handedOut(assignments, 2)).isEqualTo(Map.of(SECOND, 0L));
    assignments.report(1, Set.of(FIRST));
    assertThat(handedOut(assignments, 2)).isEmpty();
  }

  @Test
  void thePartitionOfAReaderThatHadFinishedGoesOnWhereItEnded() {
    SplitAssignments before = new SplitAssignments(new KafkaSourceEnumState(Set.of(), true));
    before.takeBack(Map.of(FIRST, 7L, SECOND, 9L));
    SplitAssignments restored = new SplitAssignments(before.save());
    restored.report(0, Set.of(FIRST));
    assertThat(handedOut(restored, 1)).isEqualTo(Map.of(SECOND, 9L));
  }
}

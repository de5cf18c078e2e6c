package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.text.Texts;
import io.admatch.pipeline.internal.kafka.ServiceException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Kafka's enumerator, which also keeps the {@link EventClock} and answers the readers' reports. */
final class ClockedEnumerator
    implements SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> {
  private static final Logger LOG = LoggerFactory.getLogger(ClockedEnumerator.class);
  private static final long PROBE_MILLIS = 250;

  /** From a reader. */
  record Report(Map<TopicPartition, Progress> partitions) implements SourceEvent {}

  /** The answer to a report. */
  record Tick(long watermark, Map<TopicPartition, EndProbe.Gap> gaps) implements SourceEvent {}

  private record Probe(EndProbe.Ends ends, long askedAt, int rewinds) {}

  private final SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> kafka;
  private final SplitEnumeratorContext<KafkaPartitionSplit> context;
  private final EventClock clock;
  private final EndProbe probe;

  // Written by the coordinator's thread, read by its worker.
  private volatile Map<TopicPartition, Long> nextOffsets = Map.of();
  private final AtomicInteger rewinds = new AtomicInteger();

  private Map<TopicPartition, EndProbe.Gap> gaps = Map.of();

  /** Only the worker uses this. */
  private long lastProbeEndedAt;

  ClockedEnumerator(
      SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> kafka,
      SplitEnumeratorContext<KafkaPartitionSplit> context,
      EventClock clock,
      EndProbe probe) {
    this.kafka = kafka;
    this.context = context;
    this.clock = clock;
    this.probe = probe;
  }

  @Override
  public void start() {
    kafka.start();
    context.callAsync(this::probe, this::probed, PROBE_MILLIS, PROBE_MILLIS);
  }

  private @Nullable Probe probe() {
    long now = System.currentTimeMillis();
    // Flink catches up on the calls that a slow one has delayed; one of them is enough.
    if (now - lastProbeEndedAt < PROBE_MILLIS / 2) {
      return null;
    }
    try {
      int rewindsBefore = rewinds.get();
      return new Probe(probe.ends(nextOffsets), now, rewindsBefore);
    } finally {
      lastProbeEndedAt = System.currentTimeMillis();
    }
  }

  private void probed(@Nullable Probe result, @Nullable Throwable failure) {
    if (failure != null) {
      LOG.warn("Event time stands still until Kafka answers: {}", Texts.firstLine(failure));
    } else if (result != null && result.ends().replaced() != null) {
      // A consumer would carry on at its old offset. A restart checks offsets and loads the roster.
      throw new ServiceException(
          "topic " + result.ends().replaced() + " was deleted and created again");
    } else if (result != null && result.rewinds() == rewinds.get()) {
      gaps = result.ends().gaps();
      clock.probed(result.ends().offsets(), result.askedAt(), System.currentTimeMillis());
      nextOffsets = clock.nextOffsets();
    }
  }

  @Override
  public void handleSourceEvent(int subtask, SourceEvent event) {
    long now = System.currentTimeMillis();
    ((Report) event).partitions().forEach((id, progress) -> clock.report(id, progress, now));
    context.sendEventToSourceReader(subtask, new Tick(clock.watermark(), gaps));
  }

  @Override
  public void addReader(int subtask) {
    clock.rewind();
    nextOffsets = Map.of();
    rewinds.incrementAndGet();
    kafka.addReader(subtask);
  }

  @Override
  public void handleSplitRequest(int subtask, @Nullable String host) {
    kafka.handleSplitRequest(subtask, host);
  }

  @Override
  public void addSplitsBack(List<KafkaPartitionSplit> splits, int subtask) {
    kafka.addSplitsBack(splits, subtask);
  }

  @Override
  public KafkaSourceEnumState snapshotState(long checkpointId) throws Exception {
    return kafka.snapshotState(checkpointId);
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    kafka.notifyCheckpointComplete(checkpointId);
  }

  @Override
  public void close() throws IOException {
    try (probe) {
      kafka.close();
    }
  }
}

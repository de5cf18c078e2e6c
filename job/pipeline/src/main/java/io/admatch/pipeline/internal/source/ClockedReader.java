package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.events.Input;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the Kafka connector's reader. It reports its progress to the {@link ClockedEnumerator} ten
 * times a second, and emits the watermark that it gets in reply. The enumerator only ever replies,
 * so it never addresses a task that has finished.
 */
final class ClockedReader implements SourceReader<Input, KafkaPartitionSplit> {
  private static final Executor NEXT_REPORT =
      CompletableFuture.delayedExecutor(100, TimeUnit.MILLISECONDS, Runnable::run);

  private final SourceReader<Input, KafkaPartitionSplit> kafka;
  private final SourceReaderContext context;
  private final ProgressTracker tracker;
  private final OffsetCheck offsets;
  private final GroupOffsets group;
  private final @Nullable Backfill backfill;

  private volatile boolean reportDue = true;
  private volatile CompletableFuture<Void> wakeUp = new CompletableFuture<>();
  private @Nullable CompletableFuture<Void> awaitedRecords;
  private Map<TopicPartition, PartitionProgress> atLastCheckpoint = Map.of();
  private boolean hasStarted;
  private long watermark = Long.MIN_VALUE;
  private long emittedWatermark = Long.MIN_VALUE;

  ClockedReader(
      SourceReader<Input, KafkaPartitionSplit> kafka,
      SourceReaderContext context,
      ProgressTracker tracker,
      InputTopics topics,
      @Nullable Backfill backfill) {
    this.offsets = new OffsetCheck(topics);
    this.group = new GroupOffsets(topics);
    this.kafka = kafka;
    this.context = context;
    this.tracker = tracker;
    this.backfill = backfill;
  }

  @Override
  public InputStatus pollNext(ReaderOutput<Input> output) throws Exception {
    if (watermark > emittedWatermark) {
      emittedWatermark = watermark;
      output.emitWatermark(new Watermark(watermark));
    }
    if (watermark == Long.MAX_VALUE && backfill != null && backfill.finishesJob()) {
      return InputStatus.END_OF_INPUT;
    }
    if (reportDue) {
      reportDue = false;
      context.sendSourceEventToCoordinator(
          new ClockedEnumerator.Report(tracker.progress(), tracker.identities()));
    }
    return kafka.pollNext(output);
  }

  @Override
  public void handleSourceEvents(SourceEvent event) {
    ClockedEnumerator.Reply reply = (ClockedEnumerator.Reply) event;
    watermark = reply.watermark();
    tracker.skip(reply.gaps());
    wakeUp.complete(null);
    NEXT_REPORT.execute(
        () -> {
          reportDue = true;
          wakeUp.complete(null);
        });
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    if (wakeUp.isDone()) {
      wakeUp = new CompletableFuture<>();
    }
    CompletableFuture<Void> records = kafka.isAvailable();
    // Subscribing once for each future keeps callbacks from piling up while the topic is quiet.
    if (records != awaitedRecords) {
      awaitedRecords = records;
      var unused = records.thenRun(() -> wakeUp.complete(null));
    }
    if (records.isDone() || reportDue || watermark > emittedWatermark) {
      wakeUp.complete(null);
    }
    return wakeUp;
  }

  @Override
  public void addSplits(List<KafkaPartitionSplit> splits) {
    if (hasStarted) {
      offsets.checkSameTopics(splits);
    } else {
      // These splits are restored ones. This check comes first, since the advice for lost input
      // would repeat what a later run has decided.
      offsets.checkIsNewest(splits);
    }
    List<TimedSplit> checked = offsets.check(splits);

    checked.forEach(tracker::track);
    kafka.addSplits(
        checked.stream()
            .map(split -> backfill == null || split.isRoster ? split : backfill.bound(split))
            .toList());
  }

  /** Keeps partitions that a backfill has finished, so that a later run can resume them. */
  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
    Map<TopicPartition, PartitionProgress> progress = tracker.progress();
    if (!progress.equals(atLastCheckpoint)) {
      context.sendSourceEventToCoordinator(
          new ClockedEnumerator.Checkpointing(tracker.identities()));
      // The connector commits offsets only for the checkpoints of which it has a snapshot, so it
      // gets one only after progress. Its offsets lag ours by the transaction markers, and on a
      // quiet topic its commits would keep moving the group back.
      var unused = kafka.snapshotState(checkpointId);
      atLastCheckpoint = progress;
    }
    group.taken(checkpointId, progress);

    return tracker.splits();
  }

  @Override
  public void start() {
    hasStarted = true;
    kafka.start();
  }

  @Override
  public void notifyNoMoreSplits() {
    kafka.notifyNoMoreSplits();
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    kafka.notifyCheckpointComplete(checkpointId);
    group.completed(checkpointId);
  }

  @Override
  public void close() throws Exception {
    try (group) {
      kafka.close();
    }
  }
}

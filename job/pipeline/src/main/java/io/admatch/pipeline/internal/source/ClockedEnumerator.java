package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.values.Texts;
import io.admatch.pipeline.internal.kafka.ServiceException;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.connector.source.SplitsAssignment;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands out partitions, keeps the {@link EventClock}, and answers the readers' reports. */
final class ClockedEnumerator
    implements SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> {
  private static final Logger LOG = LoggerFactory.getLogger(ClockedEnumerator.class);
  private static final long PROBE_MILLIS = 250;

  /** A broker that has just started may not know a topic yet. */
  private static final long MISSING_MILLIS = 15_000;

  /** A reader's report of how far it has read, and of the identity of each topic. */
  record Report(
      Map<TopicPartition, PartitionProgress> partitions, Map<String, TopicFacts.Identity> topics)
      implements SourceEvent {}

  /**
   * A reader's notice that it is taking a checkpoint, and has read from these topics since its last
   * one.
   */
  record Checkpointing(Map<String, TopicFacts.Identity> topics) implements SourceEvent {}

  /** The reply to a report: the watermark, and the offsets that the reader may skip. */
  record Reply(long watermark, Map<TopicPartition, OffsetGaps.Gap> gaps) implements SourceEvent {}

  private record Probe(TopicProbe.Answer answer, long askedAt, int rewinds) {}

  private final SplitEnumeratorContext<KafkaPartitionSplit> context;
  private final SplitAssignments assignments;
  private final EventClock clock;
  private final TopicProbe probe;
  private final InputTopics topics;

  // What the readers have reported since they last started.
  private final Map<TopicPartition, Long> nextOffsets = new HashMap<>();
  private final Set<Map.Entry<String, TopicFacts.Identity>> identities = new HashSet<>();

  // Written by the coordinator's thread, read by its worker.
  private volatile TopicProbe.Question question;
  private final AtomicInteger rewinds = new AtomicInteger();

  private Map<TopicPartition, OffsetGaps.Gap> gaps = Map.of();
  private String lastFailure = "";
  private long failingSince;
  private volatile boolean closed;

  /** When the last probe ended. Only the coordinator's worker thread uses this field. */
  private long lastProbeEndedAt;

  ClockedEnumerator(
      SplitEnumeratorContext<KafkaPartitionSplit> context,
      InputTopics topics,
      SplitAssignments assignments,
      EventClock clock,
      TopicProbe probe) {
    this.context = context;
    this.topics = topics;
    this.assignments = assignments;
    this.clock = clock;
    this.probe = probe;
    this.question = new TopicProbe.Question(Map.of(), Set.of(), !assignments.hasStarted());
  }

  @Override
  public void start() {
    context.callAsync(this::probe, this::probed, 0, PROBE_MILLIS);
  }

  private @Nullable Probe probe() {
    long now = System.currentTimeMillis();
    // Flink catches up on the calls that a slow one has delayed; one of them is enough.
    if (now - lastProbeEndedAt < PROBE_MILLIS / 2) {
      return null;
    }
    try {
      int rewindsBefore = rewinds.get();
      return new Probe(probe.ask(question), now, rewindsBefore);
    } finally {
      lastProbeEndedAt = System.currentTimeMillis();
    }
  }

  private void probed(@Nullable Probe result, @Nullable Throwable failure) {
    if (closed) {
      // Closing has cut the probe short, which says nothing about Kafka.
      return;
    }
    if (failure != null) {
      failed(failure);
    } else if (result != null && result.rewinds() == rewinds.get()) {
      lastFailure = "";
      applyProbe(result.answer(), result.askedAt());
    }
    updateQuestion();
  }

  /** An outage passes, but a missing right or a missing topic needs somebody to act. */
  private void failed(Throwable failure) {
    String cause = Texts.firstLine(failure);
    long now = System.currentTimeMillis();
    if (!cause.equals(lastFailure)) {
      lastFailure = cause;
      failingSince = now;
      LOG.warn("Event time stands still until Kafka answers on {}: {}", topics.names(), cause);
    }
    if (failure instanceof AuthorizationException) {
      throw new ServiceException("cannot read " + topics.names() + ": " + cause);
    }
    if (failure instanceof UnknownTopicOrPartitionException
        && now - failingSince > MISSING_MILLIS) {
      throw new ServiceException("there is no topic " + topics.impressions());
    }
  }

  private void applyProbe(TopicProbe.Answer answer, long askedAt) {
    if (answer.replaced() != null) {
      throw ServiceException.createdAgain(answer.replaced());
    }
    assignments.fixStart(answer.unreported());
    int readers = context.currentParallelism();
    // Once event time has ended, a reader may have finished.
    if (context.registeredReaders().size() == readers && clock.watermark() < Long.MAX_VALUE) {
      context.assignSplits(
          new SplitsAssignment<>(assignments.handOut(answer.unreported(), readers)));
    }
    gaps = answer.gaps();
    if (!answer.isRosterBehind()) {
      clock.probed(answer.ends(), askedAt, System.currentTimeMillis());
    }
    if (clock.watermark() == Long.MAX_VALUE) {
      // A reader that has finished is in no checkpoint, so the enumerator saves its offsets.
      assignments.takeBack(nextOffsets);
    }
  }

  private void updateQuestion() {
    question =
        new TopicProbe.Question(
            Map.copyOf(nextOffsets), Set.copyOf(identities), !assignments.hasStarted());
  }

  @Override
  public void handleSourceEvent(int subtask, SourceEvent event) {
    if (event instanceof Checkpointing checkpointing) {
      failIfReplaced(checkpointing.topics());
    } else {
      answer(subtask, (Report) event);
    }
  }

  /**
   * Fails the job if a topic has been deleted and created again. A consumer reads on in the new
   * topic, and a checkpoint of those offsets would have its records read twice. So the brokers are
   * asked now, and not at the next probe. The checkpoint does not wait for this check and can
   * complete first, but one request is nearly always quicker.
   */
  private void failIfReplaced(Map<String, TopicFacts.Identity> read) {
    int rewindsBefore = rewinds.get();
    context.callAsync(
        () -> {
          probe.requireSameTopics(read);
          return read;
        },
        (same, failure) -> {
          // The regular probes report any other failure.
          if (failure instanceof ServiceException replaced && rewinds.get() == rewindsBefore) {
            throw replaced;
          }
        });
  }

  private void answer(int subtask, Report report) {
    long now = System.currentTimeMillis();
    assignments.report(subtask, report.partitions().keySet());
    report.topics().forEach((name, identity) -> identities.add(Map.entry(name, identity)));
    report
        .partitions()
        .forEach(
            (id, progress) -> {
              nextOffsets.put(id, progress.nextOffset());
              if (!topics.isRoster(id.topic())) {
                clock.report(id, progress, now);
              }
            });
    context.sendEventToSourceReader(subtask, new Reply(clock.watermark(), gaps));
  }

  @Override
  public void addReader(int subtask) {
    rewind(subtask);
  }

  @Override
  public void addSplitsBack(List<KafkaPartitionSplit> splits, int subtask) {
    assignments.takeBack(SplitAssignments.offsetsOf(splits));
    rewind(subtask);
  }

  /** Forgets where the readers were, because they are going back to a checkpoint. */
  private void rewind(int subtask) {
    assignments.forget(subtask);
    clock.rewind();
    nextOffsets.clear();
    identities.clear();
    gaps = Map.of();
    updateQuestion();
    rewinds.incrementAndGet();
  }

  @Override
  public void handleSplitRequest(int subtask, @Nullable String host) {}

  @Override
  public KafkaSourceEnumState snapshotState(long checkpointId) {
    return assignments.save();
  }

  @Override
  public void close() {
    closed = true;
    probe.close();
  }
}

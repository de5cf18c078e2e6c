package io.admatch.pipeline.internal.sink;

import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.allocate.Backlog;
import io.admatch.pipeline.internal.compat.Linger;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.Lineage;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.CommittingSinkWriter;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.lineage.LineageUtil;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.lineage.LineageVertex;
import org.apache.flink.streaming.api.lineage.LineageVertexProvider;
import org.apache.flink.util.IOUtils;
import org.apache.flink.util.function.SerializableSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Wraps Flink's Kafka sink. It refuses a start that would repeat an earlier run, writes no record
 * that is too large, loses no commit in silence, and leaves no transaction open after a crash.
 * Under a backlog it also lets its producer wait for full batches.
 */
final class GuardedSink<
        T extends SpecificRecord,
        K extends
            Sink<T> & SupportsWriterState<T, KafkaWriterState> & SupportsCommitter<KafkaCommittable>
                & SupportsPostCommitTopology<KafkaCommittable>>
    implements Sink<T>,
        SupportsWriterState<T, KafkaWriterState>,
        SupportsCommitter<KafkaCommittable>,
        SupportsPostCommitTopology<KafkaCommittable>,
        LineageVertexProvider {
  private static final long serialVersionUID = 1;
  private static final Logger LOG = LoggerFactory.getLogger(GuardedSink.class);

  /** As long as Kafka's clients wait by default. */
  private static final Duration WAIT_FOR_BROKERS = Duration.ofMinutes(1);

  private final K kafka;
  private final RecordLimit limit;
  private final KafkaAccess access;
  private final String topic;
  private final boolean exactlyOnce;
  private final SerializableSupplier<String> startCheck;

  /** All sinks check a start without state, and one of them logs the warning. */
  private final boolean logsStartWarning;

  /** The producer's linger under a backlog, or null to leave its linger as it is configured. */
  private final @Nullable Duration backlogLinger;

  GuardedSink(
      K kafka,
      RecordLimit limit,
      KafkaAccess access,
      String topic,
      boolean exactlyOnce,
      SerializableSupplier<String> startCheck,
      boolean logsStartWarning,
      @Nullable Duration backlogLinger) {
    this.backlogLinger = backlogLinger;
    this.logsStartWarning = logsStartWarning;
    this.startCheck = startCheck;
    this.kafka = kafka;
    this.limit = limit;
    this.access = access;
    this.topic = topic;
    this.exactlyOnce = exactlyOnce;
  }

  @Override
  public SinkWriter<T> createWriter(WriterInitContext context) throws IOException {
    return restoreWriter(context, List.of());
  }

  @Override
  public StatefulSinkWriter<T, KafkaWriterState> restoreWriter(
      WriterInitContext context, Collection<KafkaWriterState> state) throws IOException {
    if (context.getRestoredCheckpointId().isEmpty()) {
      checkStartWithoutState(context);
    }
    StatefulSinkWriter<T, KafkaWriterState> started =
        exactlyOnce
            ? WriterAdmin.startWriter(
                access, WAIT_FOR_BROKERS, () -> kafka.restoreWriter(context, state))
            : kafka.restoreWriter(context, state);
    try {
      return new Writer(started, context, state);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeQuietly(started);
      throw e;
    }
  }

  /**
   * Only a task knows for certain that Flink has restored nothing. Every writer checks for itself,
   * because its start aborts the deployment's open transactions, which the right restore would have
   * committed.
   */
  private void checkStartWithoutState(WriterInitContext context) {
    try {
      String warning = startCheck.get();
      if (logsStartWarning && context.getTaskInfo().getIndexOfThisSubtask() == 0) {
        LOG.warn(warning);
      }
    } catch (UnusableInputException refusal) {
      throw new SuppressRestartsException(refusal);
    }
  }

  @Override
  public SimpleVersionedSerializer<KafkaWriterState> getWriterStateSerializer() {
    return kafka.getWriterStateSerializer();
  }

  @Override
  public Committer<KafkaCommittable> createCommitter(CommitterInitContext context)
      throws IOException {
    return new WatchedCommitter(
        kafka.createCommitter(context),
        new TransactionLookup(access, topic),
        context.metricGroup());
  }

  @Override
  public SimpleVersionedSerializer<KafkaCommittable> getCommittableSerializer() {
    return new TransactionSerializer(kafka.getCommittableSerializer());
  }

  @Override
  public void addPostCommitTopology(DataStream<CommittableMessage<KafkaCommittable>> commits) {
    kafka.addPostCommitTopology(commits);
  }

  @Override
  public LineageVertex getLineageVertex() {
    return LineageUtil.lineageVertexOf(Lineage.of(access, List.of(topic)));
  }

  private final class Writer
      implements StatefulSinkWriter<T, KafkaWriterState>,
          CommittingSinkWriter<T, KafkaCommittable> {
    private final StatefulSinkWriter<T, KafkaWriterState> writer;
    private final OrphanedTransactions orphans;
    private @Nullable StalledOutput stalledOutput;
    private final Backlog backlog = Backlog.ofThisTask();
    private @Nullable Linger linger;

    Writer(
        StatefulSinkWriter<T, KafkaWriterState> writer,
        WriterInitContext context,
        Collection<KafkaWriterState> restored)
        throws IOException {
      this.writer = writer;
      this.orphans = new OrphanedTransactions(access, exactlyOnce ? restored : List.of());
      this.linger = backlogLinger == null ? null : Linger.of(writer);
      adjustLinger();
      backlog.listen(this::adjustLinger);
      // The gauge covers the whole topic, so one subtask is enough.
      if (context.getTaskInfo().getIndexOfThisSubtask() == 0 && exactlyOnce) {
        stalledOutput =
            context
                .metricGroup()
                .addGroup("admatch")
                .gauge(StalledOutput.METRIC, new StalledOutput(access, topic));
      }
    }

    @Override
    @SuppressWarnings("unchecked") // The parts of an event have its type.
    public void write(T event, Context context) throws IOException, InterruptedException {
      List<T> parts = (List<T>) limit.split(event);
      if (parts == null) {
        writer.write(event, context);
        return;
      }
      for (T part : parts) {
        writer.write(part, context);
      }
    }

    private void adjustLinger() {
      if (linger != null && backlogLinger != null) {
        boolean isLong = backlog.isOn() || backlogLinger.compareTo(KafkaSinks.SHORT_LINGER) < 0;
        linger.set(isLong ? backlogLinger : KafkaSinks.SHORT_LINGER);
      }
    }

    @Override
    @SuppressWarnings("unchecked") // The writer of a sink that commits.
    public Collection<KafkaCommittable> prepareCommit() throws IOException, InterruptedException {
      return ((CommittingSinkWriter<T, KafkaCommittable>) writer).prepareCommit();
    }

    @Override
    public List<KafkaWriterState> snapshotState(long checkpointId) throws IOException {
      orphans.abortOnce();
      List<KafkaWriterState> state = writer.snapshotState(checkpointId);
      linger = linger == null ? null : Linger.of(writer);
      adjustLinger();
      return state;
    }

    @Override
    public void flush(boolean endOfInput) throws IOException, InterruptedException {
      writer.flush(endOfInput);
    }

    @Override
    public void close() throws Exception {
      try (StalledOutput unused = stalledOutput) {
        writer.close();
      }
    }
  }
}

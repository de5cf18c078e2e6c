package io.admatch.pipeline.internal.sink;

import java.io.IOException;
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
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * Kafka's sink, which here writes no record that is too large, and loses no commit in silence.
 *
 * @param <S> the connector's writer state
 * @param <C> the connector's transaction
 */
final class GuardedSink<
        T extends SpecificRecord,
        S,
        C,
        K extends
            Sink<T> & SupportsWriterState<T, S> & SupportsCommitter<C>
                & SupportsPostCommitTopology<C>>
    implements Sink<T>,
        SupportsWriterState<T, S>,
        SupportsCommitter<PendingCommit<C>>,
        SupportsPostCommitTopology<PendingCommit<C>> {
  private static final long serialVersionUID = 1;

  private final K kafka;
  private final RecordLimit limit;
  private final String topic;
  private final long timeoutMillis;

  GuardedSink(K kafka, RecordLimit limit, String topic, long timeoutMillis) {
    this.kafka = kafka;
    this.limit = limit;
    this.topic = topic;
    this.timeoutMillis = timeoutMillis;
  }

  @Override
  public SinkWriter<T> createWriter(WriterInitContext context) throws IOException {
    return restoreWriter(context, List.of());
  }

  @Override
  public StatefulSinkWriter<T, S> restoreWriter(WriterInitContext context, Collection<S> state)
      throws IOException {
    return new Writer(kafka.restoreWriter(context, state));
  }

  @Override
  public SimpleVersionedSerializer<S> getWriterStateSerializer() {
    return kafka.getWriterStateSerializer();
  }

  @Override
  public Committer<PendingCommit<C>> createCommitter(CommitterInitContext context)
      throws IOException {
    return new WatchedCommitter<>(
        kafka.createCommitter(context), topic, timeoutMillis, context.metricGroup());
  }

  @Override
  public SimpleVersionedSerializer<PendingCommit<C>> getCommittableSerializer() {
    return new PendingCommit.Serializer<>(kafka.getCommittableSerializer());
  }

  @Override
  @SuppressWarnings("unchecked") // The connector only places its committer beside its writer here.
  public void addPostCommitTopology(DataStream<CommittableMessage<PendingCommit<C>>> commits) {
    kafka.addPostCommitTopology((DataStream<CommittableMessage<C>>) (DataStream<?>) commits);
  }

  private final class Writer
      implements StatefulSinkWriter<T, S>, CommittingSinkWriter<T, PendingCommit<C>> {
    private final StatefulSinkWriter<T, S> writer;
    private long openedAt;

    Writer(StatefulSinkWriter<T, S> writer) {
      this.writer = writer;
    }

    @Override
    @SuppressWarnings("unchecked") // The parts of an event have its type.
    public void write(T event, Context context) throws IOException, InterruptedException {
      if (openedAt == 0) {
        openedAt = System.currentTimeMillis();
      }
      List<T> parts = (List<T>) limit.split(event);
      if (parts == null) {
        writer.write(event, context);
        return;
      }
      for (T part : parts) {
        writer.write(part, context);
      }
    }

    @Override
    @SuppressWarnings("unchecked") // The writer of a sink that commits.
    public Collection<PendingCommit<C>> prepareCommit() throws IOException, InterruptedException {
      long opened = openedAt;
      openedAt = 0;
      return ((CommittingSinkWriter<T, C>) writer)
          .prepareCommit().stream()
              .map(transaction -> new PendingCommit<>(transaction, opened, false))
              .toList();
    }

    @Override
    public List<S> snapshotState(long checkpointId) throws IOException {
      return writer.snapshotState(checkpointId);
    }

    @Override
    public void flush(boolean endOfInput) throws IOException, InterruptedException {
      writer.flush(endOfInput);
    }

    @Override
    public void close() throws Exception {
      writer.close();
    }
  }
}

package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.events.Input;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.jspecify.annotations.Nullable;

/**
 * A source that reads nothing. Releases 1 and 2 read the roster with a source of its own. This one
 * takes that source's uid, so that their savepoints restore, and drops its state.
 *
 * @param finishes whether the source ends at once, so that a backfill can finish
 */
public record RetiredSource(boolean finishes) implements Source<Input, SourceSplit, SourceSplit> {
  private static final SourceSplit NOTHING = () -> "";

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.CONTINUOUS_UNBOUNDED;
  }

  @Override
  public SourceReader<Input, SourceSplit> createReader(SourceReaderContext context) {
    return new Idle(finishes);
  }

  @Override
  public SplitEnumerator<SourceSplit, SourceSplit> createEnumerator(
      SplitEnumeratorContext<SourceSplit> context) {
    return new NoSplits();
  }

  @Override
  public SplitEnumerator<SourceSplit, SourceSplit> restoreEnumerator(
      SplitEnumeratorContext<SourceSplit> context, SourceSplit state) {
    return new NoSplits();
  }

  @Override
  public SimpleVersionedSerializer<SourceSplit> getSplitSerializer() {
    return new Forgetful();
  }

  @Override
  public SimpleVersionedSerializer<SourceSplit> getEnumeratorCheckpointSerializer() {
    return new Forgetful();
  }

  private record Idle(boolean finishes) implements SourceReader<Input, SourceSplit> {
    @Override
    public InputStatus pollNext(ReaderOutput<Input> output) {
      output.emitWatermark(Watermark.MAX_WATERMARK);
      return finishes ? InputStatus.END_OF_INPUT : InputStatus.NOTHING_AVAILABLE;
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
      return new CompletableFuture<>();
    }

    @Override
    public List<SourceSplit> snapshotState(long checkpointId) {
      return List.of();
    }

    @Override
    public void start() {}

    @Override
    public void addSplits(List<SourceSplit> splits) {}

    @Override
    public void notifyNoMoreSplits() {}

    @Override
    public void close() {}
  }

  private record NoSplits() implements SplitEnumerator<SourceSplit, SourceSplit> {
    @Override
    public SourceSplit snapshotState(long checkpointId) {
      return NOTHING;
    }

    @Override
    public void start() {}

    @Override
    public void handleSplitRequest(int subtask, @Nullable String host) {}

    @Override
    public void addSplitsBack(List<SourceSplit> splits, int subtask) {}

    @Override
    public void addReader(int subtask) {}

    @Override
    public void close() {}
  }

  private record Forgetful() implements SimpleVersionedSerializer<SourceSplit> {
    @Override
    public int getVersion() {
      return 0;
    }

    @Override
    public byte[] serialize(SourceSplit nothing) {
      return new byte[0];
    }

    @Override
    public SourceSplit deserialize(int version, byte[] bytes) {
      return NOTHING;
    }
  }
}

package io.admatch.replay.internal;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.files.Recording;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource.NumberSequenceSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;

/**
 * Reads a recording in order, with the roster changes among its rows, at parallelism 1. It borrows
 * the splits and enumerator of Flink's number source, since a replay is never checkpointed and has
 * nothing to divide.
 */
record RecordingSource(LocalHandle<RecordingSurvey> survey, LocalHandle<PendingChanges> changes)
    implements Source<Input, NumberSequenceSplit, Collection<NumberSequenceSplit>> {

  private static final NumberSequenceSource SPLITS = new NumberSequenceSource(0, 0);

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.BOUNDED;
  }

  @Override
  public SourceReader<Input, NumberSequenceSplit> createReader(SourceReaderContext context) {
    return new RowsReader(survey.get().readAgain(), survey.get(), changes.get());
  }

  @Override
  public SplitEnumerator<NumberSequenceSplit, Collection<NumberSequenceSplit>> createEnumerator(
      SplitEnumeratorContext<NumberSequenceSplit> context) {
    return SPLITS.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<NumberSequenceSplit, Collection<NumberSequenceSplit>> restoreEnumerator(
      SplitEnumeratorContext<NumberSequenceSplit> context, Collection<NumberSequenceSplit> state) {
    throw new UnsupportedOperationException("a replay is never restored");
  }

  @Override
  public SimpleVersionedSerializer<NumberSequenceSplit> getSplitSerializer() {
    return SPLITS.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<Collection<NumberSequenceSplit>>
      getEnumeratorCheckpointSerializer() {
    return SPLITS.getEnumeratorCheckpointSerializer();
  }

  private static final class RowsReader implements SourceReader<Input, NumberSequenceSplit> {
    private final Recording.Cursor cursor;
    private final RecordingSurvey survey;
    private final PendingChanges changes;
    private long rows;

    RowsReader(Recording.Cursor cursor, RecordingSurvey survey, PendingChanges changes) {
      this.changes = changes;
      this.cursor = cursor;
      this.survey = survey;
    }

    @Override
    public InputStatus pollNext(ReaderOutput<Input> output) {
      Input input = cursor.next();
      if (input == null) {
        return InputStatus.END_OF_INPUT;
      }
      changes.takeBefore(input, change -> output.collect(changes.asUpdate(change)));
      output.collect(input);
      Long watermark = survey.watermarkAfter(++rows);
      if (watermark != null) {
        output.emitWatermark(new Watermark(watermark));
      }
      return InputStatus.MORE_AVAILABLE;
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
      return CompletableFuture.completedFuture(null);
    }

    @Override
    public List<NumberSequenceSplit> snapshotState(long checkpointId) {
      throw new UnsupportedOperationException("a replay is never checkpointed");
    }

    @Override
    public void start() {}

    @Override
    public void addSplits(List<NumberSequenceSplit> splits) {}

    @Override
    public void notifyNoMoreSplits() {}

    @Override
    public void close() throws IOException {
      cursor.close();
    }
  }
}

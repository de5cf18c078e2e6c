package io.admatch.pipeline.internal.allocate;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.compat.KeyedStateOperator;
import io.admatch.pipeline.internal.compat.WhenIdle;
import io.admatch.schema.Decision;
import java.util.Iterator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/** Runs {@link AllocateFunction}, and under a backlog reorders its calls by segment. */
public final class BatchingOperator extends KeyedStateOperator<Input, Decision>
    implements SegmentBatch.Target {
  private static final long serialVersionUID = 1;

  private final boolean batches;
  private transient @Nullable SegmentBatch batch;

  @SuppressWarnings("NullAway.Init") // Set with the batch.
  private transient WhenIdle whenIdle;

  public BatchingOperator(AllocationSettings allocation) {
    super(new AllocateFunction(allocation));
    this.batches = allocation.batches();
  }

  @Override
  public void open() throws Exception {
    super.open();
    if (batches) {
      batch = new SegmentBatch(this, BatchBudget.ofThisHeap());
      whenIdle = new WhenIdle(this, this::catchUp);
    }
  }

  @Override
  public void processElement(StreamRecord<Input> record) throws Exception {
    if (batch == null) {
      super.processElement(record);
    } else if (record.getValue() instanceof Input.Packed packed) {
      batch.add(packed);
      whenIdle.hadInput();
    } else if (record.getValue() instanceof Input.Impression impression) {
      // In flight in a checkpoint of an earlier release.
      batch.add(impression);
      whenIdle.hadInput();
    } else {
      // A roster update acts after the impressions that came before it.
      batch.flush();
      select(record.getValue().segment());
      super.processElement(record);
    }
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    if (batch == null) {
      advance(mark);
    } else {
      batch.add(mark);
      whenIdle.hadInput();
    }
  }

  @Override
  public void decide(String segment, Iterator<Input.Impression> impressions) throws Exception {
    select(segment);
    while (impressions.hasNext()) {
      super.processElement(new StreamRecord<>(impressions.next()));
    }
  }

  @Override
  public void advance(Watermark mark) throws Exception {
    super.processWatermark(mark);
  }

  private boolean catchUp() throws Exception {
    if (!requireNonNull(batch).releaseSome()) {
      return false;
    }
    // Nothing is left, so the sinks need not wait for more.
    output.emitWatermark(new Watermark(timers().currentWatermark()));
    return true;
  }

  private void flushBatch() throws Exception {
    if (batch != null) {
      batch.flush();
    }
  }

  /** Leaves nothing in the batch, which is why it needs no state. */
  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws Exception {
    flushBatch();
  }

  @Override
  public void finish() throws Exception {
    flushBatch();
    super.finish();
  }
}

package io.admatch.pipeline.internal.allocate;

import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.compat.HeldOutput;
import io.admatch.pipeline.internal.compat.KeyedStateOperator;
import io.admatch.pipeline.internal.compat.WhenIdle;
import io.admatch.schema.Decision;
import java.util.Iterator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Sits in front of {@link AllocateFunction} in the live job, and only reorders the calls to it.
 *
 * <p>While the job keeps up, each impression goes straight to the function. Under a backlog,
 * impressions wait in a {@link SegmentBatch}, so that one segment's impressions are decided in a
 * row. The sequence within a segment never changes, and so neither does any decision. Every
 * checkpoint empties the batch, so this operator has no state of its own.
 */
@SuppressWarnings("NullAway.Init") // The transient fields are set in open().
final class BatchingOperator extends KeyedStateOperator<Input, Decision>
    implements SegmentBatch.Target {
  private static final long serialVersionUID = 1;

  private transient SegmentBatch batch;
  private transient WhenIdle whenIdle;
  private transient Backlog backlog;
  private transient HeldOutput<Decision> decisions;

  BatchingOperator(AllocateFunction function) {
    super(function);
  }

  @Override
  public void open() throws Exception {
    decisions = new HeldOutput<>(output);
    output = decisions;
    super.open();
    batch = new SegmentBatch(this, BatchBudget.ofThisHeap());
    whenIdle = new WhenIdle(mailbox(), getProcessingTimeService(), this::releaseWhileIdle);
    backlog = Backlog.ofThisTask();
    backlog.set(false);
  }

  private boolean releaseWhileIdle() throws Exception {
    boolean isEmpty = batch.releaseSome();
    if (isEmpty) {
      backlog.set(false);
    }
    return isEmpty;
  }

  @Override
  public void processElement(StreamRecord<Input> record) throws Exception {
    if (record.getValue() instanceof Input.Packed packed) {
      whenIdle.hadInput();
      // A backlog lasts until the batch is empty, so that no impression overtakes one that waits.
      if (backlog.isOn() || whenIdle.isUnderBacklog()) {
        backlog.set(true);
        batch.add(packed);
      } else {
        super.processElement(record.replace(Packer.unpack(packed)));
      }
    } else {
      // A roster update acts after the impressions that came before it. An impression that is not
      // packed was in flight in a checkpoint of an earlier release.
      batch.flush();
      select(record.getValue().segment());
      super.processElement(record);
    }
  }

  @Override
  public void decide(String segment, Iterator<Input.Traffic> impressions) throws Exception {
    select(segment);
    decisions.hold();
    while (impressions.hasNext()) {
      super.processElement(new StreamRecord<>(impressions.next()));
    }
    decisions.release();
  }

  /** A watermark waits behind the impressions that came before it. */
  @Override
  public void processWatermark(Watermark mark) throws Exception {
    batch.add(mark);
  }

  @Override
  public void advance(Watermark mark) throws Exception {
    super.processWatermark(mark);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws Exception {
    batch.flush();
  }

  @Override
  public void finish() throws Exception {
    batch.flush();
    super.finish();
  }
}

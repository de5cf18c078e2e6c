package io.admatch.pipeline.internal.allocate;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Input;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV3;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.SimpleTimerService;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;

/** Flink's keyed process operator, which here also lends its function the choice of key. */
public final class AllocateOperator extends KeyedProcessOperator<String, Input, Decision>
    implements Keys, SegmentBatch.Target {
  private static final long serialVersionUID = 1;

  public static final OutputTag<MetricsV3> METRICS =
      new OutputTag<>("metrics", new OutputType<>(MetricsV3.class));

  private final boolean batches;
  private transient @Nullable SegmentBatch batch;

  @SuppressWarnings("NullAway.Init") // Set with the batch.
  private transient WhenIdle whenIdle;

  public AllocateOperator(AllocationSettings allocation) {
    super(new AllocateFunction(allocation));
    this.batches = allocation.batches();
  }

  @Override
  public void open() throws Exception {
    super.open();
    // The timers behind the function's context, which it has only while handling a record.
    var timers = getInternalTimerService("user-timers", VoidNamespaceSerializer.INSTANCE, this);
    function().open(this, new SimpleTimerService(timers), output);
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
    WorkingCopy copy = function().begin(segment);
    while (impressions.hasNext()) {
      function().decide(impressions.next(), copy);
    }
    function().end(copy);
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
    output.emitWatermark(new Watermark(function().watermark()));
    return true;
  }

  private AllocateFunction function() {
    return (AllocateFunction) userFunction;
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

  @Override
  public List<String> withState(String stateName) {
    KeyedStateBackend<String> backend = getKeyedStateBackend();
    try (Stream<String> segments = backend.getKeys(stateName, VoidNamespace.INSTANCE)) {
      return segments.distinct().toList();
    }
  }

  @Override
  public boolean owns(String segment) {
    return keyGroups().contains(groupOf(segment));
  }

  @Override
  public int groupOf(String segment) {
    return KeyGroupRangeAssignment.assignToKeyGroup(
        segment, getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks());
  }

  @Override
  public int firstGroup() {
    return keyGroups().getStartKeyGroup();
  }

  @Override
  public int lastGroup() {
    return keyGroups().getEndKeyGroup();
  }

  private KeyGroupRange keyGroups() {
    var task = getRuntimeContext().getTaskInfo();
    return KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
        task.getMaxNumberOfParallelSubtasks(),
        task.getNumberOfParallelSubtasks(),
        task.getIndexOfThisSubtask());
  }

  @Override
  public void select(String segment) {
    setCurrentKey(segment);
  }
}

package io.admatch.operator;

import io.admatch.input.Input;
import io.admatch.market.MarketRules;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.state.Keys;
import io.admatch.state.RosterSource;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.formats.avro.typeutils.AvroTypeInfo;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.util.OutputTag;

/** Flink's keyed process operator, which here also lends its function the choice of key. */
public final class AllocateOperator extends KeyedProcessOperator<String, Input, Decision>
    implements Keys {
  private static final long serialVersionUID = 1;

  public static final OutputTag<Metrics> METRICS =
      new OutputTag<>("metrics", new AvroTypeInfo<>(Metrics.class));

  /**
   * Creates the operator.
   *
   * @param emitsNoGain whether to write a PASS for an impression that no advertiser gains from
   */
  public AllocateOperator(MarketRules rules, RosterSource roster, boolean emitsNoGain) {
    super(new AllocateFunction(rules, roster, emitsNoGain));
  }

  @Override
  public void open() throws Exception {
    super.open();
    ((AllocateFunction) userFunction).open(this);
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    super.processWatermark(mark);
    if (mark.getTimestamp() == Long.MAX_VALUE) {
      getRuntimeContext().getLongCounter(Totals.FINISHED).add(1);
    }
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
    var task = getRuntimeContext().getTaskInfo();
    return task.getIndexOfThisSubtask()
        == KeyGroupRangeAssignment.assignKeyToParallelOperator(
            segment, task.getMaxNumberOfParallelSubtasks(), task.getNumberOfParallelSubtasks());
  }

  @Override
  public void select(String segment) {
    setCurrentKey(segment);
  }
}

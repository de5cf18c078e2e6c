package io.admatch.pipeline.internal.operator;

import static java.util.Objects.requireNonNull;

import io.admatch.core.TrafficHistory;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.market.OpenPeriod;
import io.admatch.formats.internal.market.Outcomes;
import io.admatch.pipeline.internal.state.SegmentState;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.schema.PassReason;
import io.admatch.schema.Scope;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/** Hands a market's outcomes to Flink: records, meters, and the deletion of closed state. */
final class Emitter implements Outcomes {
  private final SegmentState state;
  private final Meters meters;
  private final boolean emitsNoGain;
  private KeyedProcessFunction<String, Input, Decision>.@Nullable Context context;
  private @Nullable Collector<Decision> decisions;

  Emitter(SegmentState state, Meters meters, boolean emitsNoGain) {
    this.state = state;
    this.meters = meters;
    this.emitsNoGain = emitsNoGain;
  }

  /** Sets where the outcomes of the current record or timer go. */
  void aim(KeyedProcessFunction<String, Input, Decision>.Context current, Collector<Decision> out) {
    context = current;
    decisions = out;
  }

  @Override
  public void decided(Decision decision) {
    meters.count(decision);
    if (emitsNoGain || decision.getReason() != PassReason.NO_GAIN) {
      requireNonNull(decisions).collect(decision);
    }
  }

  @Override
  public void measured(Metrics metrics, double optimumGained) {
    if (metrics.getScope() == Scope.WINDOW) {
      meters.windowClosed(metrics.getValueGained(), optimumGained);
    }
    requireNonNull(context).output(AllocateOperator.METRICS, metrics);
  }

  @Override
  public void opened(OpenPeriod period) {
    meters.opened(period);
    state.expectSaves(period);
  }

  @Override
  public void closed(OpenPeriod period) {
    meters.closed(period);
    try {
      state.delete(period);
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot delete a closed period", e);
    }
  }

  @Override
  public void historyChanged(long periodStart, @Nullable TrafficHistory history) {
    try {
      state.setHistory(periodStart, history);
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot store a traffic history", e);
    }
  }
}

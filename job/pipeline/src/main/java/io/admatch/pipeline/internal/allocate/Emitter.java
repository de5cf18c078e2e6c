package io.admatch.pipeline.internal.allocate;

import io.admatch.core.Assignment;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.core.internal.market.Measurement;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.StrayTimestamps;
import io.admatch.core.internal.policy.TrafficCurve;
import io.admatch.formats.internal.events.Decisions;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.formats.internal.values.Texts;
import io.admatch.schema.Decision;
import io.admatch.schema.Rejection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands a market's outcomes to Flink: records, meters, and the deletion of closed state. */
final class Emitter implements MarketListener {
  private static final Logger LOG = LoggerFactory.getLogger(Emitter.class);
  private final Output<StreamRecord<Decision>> output;
  private final StreamRecord<Decision> envelope = new StreamRecord<>(new Decision());
  private final AllocationMetrics meters;
  private final boolean emitsNoGain;
  private final SegmentState state;
  private final Supplier<WorkingSet> segments;
  private final List<Decision> waiting = new ArrayList<>();
  private long lastPeriodWithStray = Long.MIN_VALUE;

  Emitter(
      Output<StreamRecord<Decision>> output,
      AllocationMetrics meters,
      boolean emitsNoGain,
      SegmentState state,
      Supplier<WorkingSet> segments) {
    this.output = output;
    this.meters = meters;
    this.emitsNoGain = emitsNoGain;
    this.state = state;
    this.segments = segments;
  }

  @Override
  public void assigned(Instance instance, Offer offer, long sequence, Assignment assignment) {
    meters.assigned(assignment.disposed() != null);
    waiting.add(Decisions.assign(instance, offer, sequence, assignment));
    Decision disposal = Decisions.dispose(instance, offer, sequence, assignment);
    if (disposal != null) {
      waiting.add(disposal);
    }
  }

  @Override
  public void passed(Instance instance, Offer offer, Pass reason) {
    meters.passed(reason);
    if (emitsNoGain || reason != Pass.NO_GAIN) {
      waiting.add(Decisions.pass(instance, offer, reason));
    }
  }

  /**
   * Sends the decisions so far. Deciding and writing in loops of their own keeps each one's data in
   * the cache, and spares the compiler a copy of Kafka's producer inside every rule.
   */
  void flush() {
    for (int i = 0; i < waiting.size(); i++) {
      output.collect(envelope.replace(waiting.get(i)));
    }
    waiting.clear();
  }

  void rejected(Rejection rejection) {
    meters.rejected(rejection);
    output.collect(DivertRejections.REJECTED, new StreamRecord<>(rejection));
  }

  @Override
  public void measured(Measurement span) {
    if (!span.isPeriod()) {
      meters.windowClosed(span.gained(), span.engine().isOptimumEstimated());
      meters.atRisk.measured(span.engine());
    }
    output.collect(AllocateOperator.METRICS, new StreamRecord<>(MetricsRecords.of(span)));
  }

  /** One fast clock can reach every segment, so a subtask warns only once in each period. */
  @Override
  public void strayed(Instance instance, long timestamp) {
    if (instance.start() > lastPeriodWithStray) {
      lastPeriodWithStray = instance.start();
      LOG.warn(StrayTimestamps.warning(Texts.quote(instance.segment()), timestamp));
    }
  }

  @Override
  public void opened(OpenPeriod period) {
    meters.opened(period);
    segments.get().opened(period);
  }

  @Override
  public void closed(OpenPeriod period) {
    meters.closed(period);
    try {
      segments.get().delete(period);
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot delete a closed period", e);
    }
  }

  @Override
  public void historyChanged(long periodStart, @Nullable TrafficCurve history) {
    try {
      state.setHistory(periodStart, history);
    } catch (Exception e) {
      throw new FlinkRuntimeException("cannot store a traffic history", e);
    }
  }
}

package io.admatch.pipeline.internal.operator;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.market.OpenPeriod;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.PassReason;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAdder;
import org.apache.flink.api.common.accumulators.DoubleCounter;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.MetricGroup;

/** The allocator's Flink metrics. None has a label for the segment, since those are unbounded. */
final class Meters {
  private final Counter impressions;
  private final Counter assignments;
  private final Counter disposals;
  private final Map<PassReason, Counter> passes = new EnumMap<>(PassReason.class);
  private final DoubleCounter valueGained;
  private final DoubleCounter optimumGained;

  // Over the open instances, as of each one's last window. A reporter's thread reads these.
  private final AtomicInteger openInstances = new AtomicInteger();
  private final DoubleAdder value = new DoubleAdder();
  private final DoubleAdder optimum = new DoubleAdder();

  Meters(RuntimeContext context) {
    impressions = Counters.counter(context, Counters.IMPRESSIONS);
    assignments = Counters.counter(context, Counters.ASSIGNMENTS);
    disposals = Counters.counter(context, Counters.DISPOSALS);
    for (PassReason reason : PassReason.values()) {
      passes.put(reason, Counters.counter(context, Counters.PASSES, reason));
    }
    valueGained = context.getDoubleCounter(Counters.VALUE);
    optimumGained = context.getDoubleCounter(Counters.OPTIMUM);
    MetricGroup group = Counters.group(context);
    group.gauge(Counters.VALUE, (Gauge<Double>) value::sum);
    group.gauge(Counters.OPTIMUM, (Gauge<Double>) optimum::sum);
    group.gauge("openInstances", (Gauge<Integer>) openInstances::get);
  }

  void count(Decision decision) {
    if (decision.getType() == DecisionType.DISPOSE) {
      disposals.inc();
      return;
    }
    impressions.inc();
    if (decision.getType() == DecisionType.ASSIGN) {
      assignments.inc();
    } else {
      requireNonNull(passes.get(decision.getReason())).inc();
    }
  }

  void windowClosed(double valueRise, double optimumRise) {
    value.add(valueRise);
    optimum.add(optimumRise);
    valueGained.add(valueRise);
    optimumGained.add(optimumRise);
  }

  void opened(OpenPeriod period) {
    openInstances.incrementAndGet();
    value.add(period.reportedValue());
    optimum.add(period.reportedOptimum());
  }

  void closed(OpenPeriod period) {
    value.add(-period.reportedValue());
    optimum.add(-period.reportedOptimum());
    if (openInstances.decrementAndGet() == 0) {
      // Sheds the rounding error of all the additions.
      value.reset();
      optimum.reset();
    }
  }
}

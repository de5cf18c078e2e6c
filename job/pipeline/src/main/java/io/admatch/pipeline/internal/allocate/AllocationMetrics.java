package io.admatch.pipeline.internal.allocate;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Beacon;
import io.admatch.core.internal.market.Engine;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.schema.Rejection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ToDoubleFunction;
import org.apache.flink.api.common.accumulators.DoubleCounter;
import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;

/**
 * The Flink metrics of {@link AllocateFunction}. No metric has a label for the segment, since there
 * may be any number of segments.
 */
final class AllocationMetrics {
  private final Counter impressions;
  private final Counter assignments;
  private final Counter disposals;
  private final LongCounter estimatedWindows;
  private final Map<MarketListener.Pass, Counter> passes = new EnumMap<>(MarketListener.Pass.class);
  private final Map<Beacon.Outcome, Counter> beacons = new EnumMap<>(Beacon.Outcome.class);
  private final Map<String, Counter> rejections = new HashMap<>();

  /**
   * The accumulators that sum what has been earned since the task started, each with its part of
   * the yields.
   */
  private final Map<DoubleCounter, ToDoubleFunction<Yields>> accumulators = new HashMap<>();

  // The gauges cover the open instances as of their last windows. A metric reporter's thread reads
  // them.
  private final OrderGauge atRisk = new OrderGauge();
  private final OrderGauge notShown = new OrderGauge();
  private final AtomicInteger openInstances = new AtomicInteger();
  private final AtomicReference<Yields> openYields = new AtomicReference<>(Yields.NONE);

  AllocationMetrics(RuntimeContext context) {
    impressions = Counters.counter(context, Counters.IMPRESSIONS);
    assignments = Counters.counter(context, Counters.ASSIGNMENTS);
    disposals = Counters.counter(context, Counters.DISPOSALS);
    estimatedWindows = context.getLongCounter(Counters.ESTIMATED_WINDOWS);
    for (MarketListener.Pass reason : MarketListener.Pass.values()) {
      passes.put(reason, Counters.counter(context, Counters.PASSES, reason));
    }
    for (RejectionReason fault : List.of(RejectionReason.DUPLICATE, RejectionReason.TOO_LARGE)) {
      rejections.put(fault.name(), Counters.counter(context, Counters.REJECTIONS, fault));
    }
    register(context, Counters.VALUE, Yields::value);
    register(context, Counters.OPTIMUM, Yields::optimum);
    register(context, Counters.EXCHANGE_VALUE, Yields::exchangeValue);
    register(context, Counters.EXCHANGE_ONLY, Yields::exchangeOnly);
    Counters.group(context).gauge("openInstances", (Gauge<Integer>) openInstances::get);
    Counters.group(context).gauge("reservationsAtRisk", atRisk);
    Counters.group(context).gauge("ordersNotShown", notShown);
    for (Beacon.Outcome outcome : Beacon.Outcome.values()) {
      beacons.put(outcome, Counters.counter(context, Counters.BEACONS, outcome));
    }
  }

  private void register(RuntimeContext context, String name, ToDoubleFunction<Yields> part) {
    accumulators.put(context.getDoubleCounter(name), part);
    Counters.group(context).gauge(name, (Gauge<Double>) () -> part.applyAsDouble(openYields.get()));
  }

  void assigned(boolean disposed) {
    impressions.inc();
    assignments.inc();
    if (disposed) {
      disposals.inc();
    }
  }

  void disposed() {
    disposals.inc();
  }

  void beacon(Beacon.Outcome outcome) {
    requireNonNull(beacons.get(outcome)).inc();
  }

  void countOrdersOf(Engine engine) {
    if (!engine.ledger().orders().haveReservations()) {
      atRisk.measuredNone(engine);
    } else if (engine.auction().isReached()) {
      atRisk.measured(engine, engine.auction().atRisk());
    }
    if (engine.beacons().hasBeacons()) {
      notShown.measured(engine, engine.braked());
    }
  }

  /** Call this when a segment has no period open. */
  void forgetOrdersOf(String segment) {
    atRisk.forget(segment);
    notShown.forget(segment);
  }

  void passed(MarketListener.Pass reason) {
    impressions.inc();
    requireNonNull(passes.get(reason)).inc();
  }

  void rejected(Rejection rejection) {
    requireNonNull(rejections.get(rejection.getReason())).inc();
  }

  void windowClosed(Yields gained, boolean estimated) {
    estimatedWindows.add(estimated ? 1 : 0);
    openYields.accumulateAndGet(gained, Yields::plus);
    accumulators.forEach((counter, part) -> counter.add(part.applyAsDouble(gained)));
  }

  void opened(OpenPeriod period) {
    openInstances.incrementAndGet();
    openYields.accumulateAndGet(period.reported(), Yields::plus);
  }

  void closed(OpenPeriod period) {
    openYields.accumulateAndGet(period.reported(), Yields::minus);
    if (openInstances.decrementAndGet() == 0) {
      // Starting again from zero drops the rounding error of all the additions.
      openYields.set(Yields.NONE);
    }
  }
}

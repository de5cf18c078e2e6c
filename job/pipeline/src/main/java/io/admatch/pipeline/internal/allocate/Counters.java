package io.admatch.pipeline.internal.allocate;

import org.apache.flink.api.common.accumulators.LongCounter;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/**
 * The names of the job's counts. Each is both a Flink metric and an accumulator, from which {@code
 * run} makes its summary. They count from the last start or recovery.
 */
public final class Counters {
  public static final String IMPRESSIONS = "impressions";
  public static final String ASSIGNMENTS = "assignments";
  public static final String DISPOSALS = "disposals";
  public static final String BEACONS = "beacons";
  public static final String PASSES = "passes";
  public static final String REJECTIONS = "rejections";
  public static final String VALUE = "value";
  public static final String OPTIMUM = "optimum";
  public static final String ESTIMATED_WINDOWS = "estimatedWindows";
  public static final String EXCHANGE_VALUE = "exchangeValue";
  public static final String EXCHANGE_ONLY = "exchangeOnly";

  private Counters() {}

  /** The name of a count for one reason. */
  public static String name(String total, Enum<?> reason) {
    return total + "." + reason.name();
  }

  static MetricGroup group(RuntimeContext context) {
    return context.getMetricGroup().addGroup("admatch");
  }

  /** Registers a count as both a Flink metric and an accumulator. */
  static Counter counter(RuntimeContext context, String total) {
    return group(context).counter(total, new AccumulatingCounter(context.getLongCounter(total)));
  }

  static Counter counter(RuntimeContext context, String total, Enum<?> reason) {
    return group(context)
        .addGroup("reason", reason.name())
        .counter(total, new AccumulatingCounter(context.getLongCounter(name(total, reason))));
  }

  /**
   * Adds to a metric and an accumulator. The metric keeps a count of its own, since chained
   * operators share one accumulator.
   */
  private static final class AccumulatingCounter implements Counter {
    private final LongCounter accumulator;
    private long count;

    AccumulatingCounter(LongCounter accumulator) {
      this.accumulator = accumulator;
    }

    @Override
    public void inc() {
      inc(1);
    }

    @Override
    public void inc(long amount) {
      count += amount;
      accumulator.add(amount);
    }

    @Override
    public void dec() {
      inc(-1);
    }

    @Override
    public void dec(long amount) {
      inc(-amount);
    }

    @Override
    public long getCount() {
      return count;
    }
  }
}

package io.admatch.pipeline.internal.allocate;

import io.admatch.core.internal.market.Engine;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.metrics.Gauge;

/**
 * Counts the orders that are in some state, as of the last window of each segment's latest period.
 */
final class OrderGauge implements Gauge<Integer> {
  private record Count(long periodStart, int orders) {}

  private final Map<String, Count> bySegment = new HashMap<>();

  /** The sum over all segments, which a metric reporter's thread reads. */
  private final AtomicInteger total = new AtomicInteger();

  void measured(Engine engine, int orders) {
    String segment = engine.instance().segment();
    Count before = bySegment.get(segment);
    if (before != null && before.periodStart() > engine.instance().start()) {
      return;
    }
    bySegment.put(segment, new Count(engine.instance().start(), orders));
    total.addAndGet(orders - (before == null ? 0 : before.orders()));
  }

  /** Counts no order, without keeping an entry for a segment that never had any. */
  void measuredNone(Engine engine) {
    if (bySegment.containsKey(engine.instance().segment())) {
      measured(engine, 0);
    }
  }

  void forget(String segment) {
    Count before = bySegment.remove(segment);
    total.addAndGet(before == null ? 0 : -before.orders());
  }

  @Override
  public Integer getValue() {
    return total.get();
  }
}

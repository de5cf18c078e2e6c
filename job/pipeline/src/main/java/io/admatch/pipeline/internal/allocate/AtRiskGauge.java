package io.admatch.pipeline.internal.allocate;

import io.admatch.core.internal.market.Engine;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.metrics.Gauge;

/** Counts the reservations at risk, as of the last window of each segment's latest period. */
final class AtRiskGauge implements Gauge<Integer> {
  private record Count(long periodStart, int orders) {}

  private final Map<String, Count> bySegment = new HashMap<>();

  /** The sum over all segments, which a metric reporter's thread reads. */
  private final AtomicInteger total = new AtomicInteger();

  void measured(Engine engine) {
    String segment = engine.instance().segment();
    Count before = bySegment.get(segment);
    if (before != null && before.periodStart() > engine.instance().start()) {
      return;
    }
    if (!engine.ledger().orders().haveReservations()) {
      forget(segment);
    } else if (engine.auction().isReached()) {
      int orders = engine.auction().atRisk();
      bySegment.put(segment, new Count(engine.instance().start(), orders));
      total.addAndGet(orders - (before == null ? 0 : before.orders()));
    }
  }

  /** Call this when a segment has no period open. */
  void forget(String segment) {
    Count before = bySegment.remove(segment);
    total.addAndGet(before == null ? 0 : -before.orders());
  }

  @Override
  public Integer getValue() {
    return total.get();
  }
}

package io.admatch.pipeline.internal.allocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.admatch.schema.AdvertiserTotals;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.Metrics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Rebuilds one instance's ledger from its decisions alone, as a billing system would. */
final class Audit {
  private final Map<String, Map<String, Decision>> held = new HashMap<>();
  private final Map<String, Long> served = new HashMap<>();
  private final List<DecisionType> totals = new ArrayList<>();
  private long sequence;
  private Instant lastEnd = Instant.MIN;

  /** Applies as many decisions as the window claims, and checks its figures against them. */
  void check(Metrics window, Iterator<Decision> decisions) {
    List<DecisionType> counts = new ArrayList<>();
    double before = value();
    for (long i = 0; i < window.getImpressions() + window.getDisposed(); i++) {
      Decision decision = decisions.next();
      assertThat(decision.getTimestamp()).isBefore(window.getEnd());
      counts.add(decision.getType());
      totals.add(decision.getType());
      apply(decision);
    }
    assertThat(window.getStart()).isAfterOrEqualTo(lastEnd);
    lastEnd = window.getEnd();
    checkFigures(window, counts, value() - before);
  }

  void checkPeriod(Metrics period) {
    checkFigures(period, totals, value());
  }

  private void apply(Decision decision) {
    if (decision.getType() == DecisionType.PASS) {
      assertThat(decision.getSequence()).isNull();
      return;
    }
    assertThat(decision.getSequence()).isEqualTo(++sequence);
    Map<String, Decision> holdings = holdingsOf(decision.getAdvertiser());
    if (decision.getType() == DecisionType.ASSIGN) {
      holdings.put(decision.getImpressionId(), decision);
      served.merge(decision.getAdvertiser(), 1L, Long::sum);
      return;
    }
    Decision lightestAndOldest =
        Collections.min(
            holdings.values(),
            Comparator.comparing(Decision::getWeight).thenComparing(Decision::getSequence));
    assertThat(holdings.remove(decision.getImpressionId())).isSameAs(lightestAndOldest);
    assertThat(decision.getValue()).isEqualTo(lightestAndOldest.getValue());
    assertThat(holdings.get(decision.getReplacedBy()).getWeight())
        .isGreaterThan(decision.getWeight());
  }

  private void checkFigures(Metrics metrics, List<DecisionType> counts, double gained) {
    assertThat(List.of(DecisionType.values()))
        .map(type -> (long) Collections.frequency(counts, type))
        .containsExactly(metrics.getAssigned(), metrics.getDisposed(), metrics.getPassed());
    assertThat(metrics.getValueGained()).isCloseTo(gained, within(1e-9));
    assertThat(metrics.getValue()).isCloseTo(value(), within(1e-9));
    assertThat(metrics.getRatio() * metrics.getOptimum()).isCloseTo(value(), within(1e-9));
    for (AdvertiserTotals advertiser : metrics.getAdvertisers()) {
      Map<String, Decision> holdings = holdingsOf(advertiser.getAdvertiser());
      assertThat(advertiser.getServed())
          .isEqualTo(served.getOrDefault(advertiser.getAdvertiser(), 0L));
      assertThat(advertiser.getCredited())
          .isEqualTo(holdings.size())
          .isLessThanOrEqualTo(advertiser.getCapacity());
      assertThat(advertiser.getValue()).isCloseTo(value(holdings), within(1e-9));
    }
  }

  private Map<String, Decision> holdingsOf(String advertiser) {
    return held.computeIfAbsent(advertiser, id -> new HashMap<>());
  }

  private double value() {
    return held.values().stream().mapToDouble(Audit::value).sum();
  }

  private static double value(Map<String, Decision> holdings) {
    return holdings.values().stream().mapToDouble(Decision::getValue).sum();
  }
}

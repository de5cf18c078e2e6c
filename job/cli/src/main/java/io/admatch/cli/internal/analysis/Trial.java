package io.admatch.cli.internal.analysis;

import io.admatch.cli.internal.billing.OrderBook;
import io.admatch.core.Advertiser;
import io.admatch.core.Assignment;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.market.Market;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Measurement;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import io.admatch.formats.internal.events.Decisions;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.formats.internal.events.RosterHistory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One run of {@code compare}: one policy and seed over a recording, on the job's own {@link Market}
 * but without Flink.
 */
final class Trial implements MarketListener {
  final RunStats stats;
  private final Market market;
  private final Map<String, Segment> segments = new HashMap<>();

  private final boolean findsOptimum;

  Trial(
      MarketRules rules,
      Map<String, List<Advertiser>> roster,
      boolean findsOptimum,
      boolean keepsAllOrders) {
    this.findsOptimum = findsOptimum;
    stats =
        new RunStats(
            rules.strategy(),
            roster,
            new OrderBook(
                RosterHistory.of(roster),
                rules.periods().zone(),
                keepsAllOrders ? OrderBook.Source.REPLAY : OrderBook.Source.TRIAL));
    market =
        new Market(
            rules, segment -> roster.getOrDefault(segment, List.of()), segment -> Long.MIN_VALUE);
  }

  void decide(String name, List<Input.Traffic> traffic) {
    Segment segment = segments.computeIfAbsent(name, market::newSegment);
    for (Input.Traffic row : traffic) {
      if (row instanceof Input.Impression impression) {
        market.decide(segment, impression.offer(), Long.MIN_VALUE, this);
      } else {
        segment.confirm(((Input.Beacon) row).beacon(), Long.MIN_VALUE, this);
      }
    }
    if (segment.isEmpty()) {
      segments.remove(name);
    }
  }

  /** Closes the windows and periods that the watermark has passed. */
  void advance(long watermark) {
    segments.values().forEach(segment -> market.advance(segment, watermark, this));
    segments.values().removeIf(Segment::isEmpty);
  }

  @Override
  public void assigned(Instance instance, Offer offer, long sequence, Assignment assignment) {}

  @Override
  public void passed(Instance instance, Offer offer, Pass reason) {
    if (reason != Pass.NO_GAIN) {
      stats.add(Decisions.pass(instance, offer, reason));
    }
  }

  @Override
  public void opened(OpenPeriod period) {
    if (!findsOptimum) {
      period.engine().state().optimum().stopTracking();
    }
  }

  @Override
  public void measured(Measurement measurement) {
    stats.add(MetricsRecords.of(measurement));
  }
}

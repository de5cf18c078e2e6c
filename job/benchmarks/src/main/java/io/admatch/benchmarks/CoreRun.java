package io.admatch.benchmarks;

import static java.util.Objects.requireNonNull;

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
import io.admatch.core.internal.snapshot.FlightFormat;
import io.admatch.core.internal.snapshot.PacingFormat;
import io.admatch.core.internal.snapshot.SavedPeriod;
import io.admatch.formats.internal.events.Input;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What deciding one segment's traffic without Flink has cost.
 *
 * @param firstNanos the time of the first decision, which takes in the roster and opens the period
 * @param longestNanos the time of the slowest other decision, with any plan or window that it made.
 *     Both are the thread's own time, which leaves out the collector's pauses.
 * @param savedBytes the size of the saved state at the end, with the journal written afresh
 */
record CoreRun(double firstNanos, double longestNanos, double savedBytes) {
  static CoreRun of(
      MarketRules rules, List<Advertiser> roster, Stream<Input.Impression> impressions) {
    Market market = new Market(rules, segment -> roster, segment -> Long.MIN_VALUE);
    MarketListener unseen = new IgnoringListener();
    Segment segment = market.newSegment("site");
    ThreadMXBean thread = ManagementFactory.getThreadMXBean();
    long[] times =
        impressions
            .mapToLong(
                impression -> {
                  long start = thread.getCurrentThreadCpuTime();
                  market.decide(segment, impression.offer(), Long.MIN_VALUE, unseen);
                  return thread.getCurrentThreadCpuTime() - start;
                })
            .toArray();
    double bytes = segment.hasFlights() ? FlightFormat.write(segment.flights()).length : 0;
    bytes += segment.hasReservationState() ? PacingFormat.write(segment).length : 0;
    for (OpenPeriod period : segment.periods()) {
      SavedPeriod.Changes all = requireNonNull(new SavedPeriod(period).save());
      bytes += all.header.length + all.pages.stream().mapToDouble(page -> page.length).sum();
    }
    return new CoreRun(
        (double) times[0], (double) Arrays.stream(times).skip(1).max().orElse(0), bytes);
  }

  static final class IgnoringListener implements MarketListener {
    @Override
    public void assigned(Instance instance, Offer offer, long sequence, Assignment assignment) {}

    @Override
    public void passed(Instance instance, Offer offer, Pass reason) {}

    @Override
    public void measured(Measurement span) {}
  }
}

package io.admatch.formats.internal.market;

import io.admatch.core.Advertiser;
import io.admatch.core.Allocator;
import io.admatch.core.Assignment;
import io.admatch.core.Delivery;
import io.admatch.formats.internal.events.Decisions;
import io.admatch.formats.internal.events.Input;
import io.admatch.schema.AdvertiserTotals;
import io.admatch.schema.Metrics;
import io.admatch.schema.PassReason;
import io.admatch.schema.Scope;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * An instance in progress: its allocator, its sequence and its windows.
 *
 * <p>One window is open at a time, and every impression counts in it, so windows add up to the
 * period. A window closes when an impression or the watermark passes its end. The last one stays
 * open with the period, to take the stragglers.
 */
public final class OpenPeriod {
  private final Allocator allocator;
  private final Instant periodStart;
  private final long start;
  private final long end;
  private final long closingTime;
  private final long windowMillis;

  private final Tally closedWindows = new Tally();
  private final Tally window = new Tally();
  private long windowStart;
  private long windowEnd;
  private long sequence;

  /** As of the last window that closed. */
  private double reportedOptimum;

  /** For the owner: whether it has changes to save. */
  public boolean unsaved;

  /** For the owner: how many journal pages it has saved. */
  public int savedPages;

  public OpenPeriod(Allocator allocator, MarketRules rules) {
    this.allocator = allocator;
    this.start = allocator.instance().start();
    this.end = allocator.instance().end();
    this.periodStart = Instant.ofEpochMilli(start);
    this.closingTime = rules.closingTime(end);
    this.windowMillis = rules.window().toMillis();
    this.windowEnd = start;
  }

  public Allocator allocator() {
    return allocator;
  }

  public long start() {
    return start;
  }

  long end() {
    return end;
  }

  boolean contains(long timestamp) {
    return timestamp >= start && timestamp < end;
  }

  /** The value as of the last window that closed. */
  public double reportedValue() {
    return closedWindows.valueGained;
  }

  public double reportedOptimum() {
    return reportedOptimum;
  }

  void decide(Input.Arrival arrival, long watermark, Outcomes outcomes) {
    unsaved = true;
    if (window.isEmpty() || arrival.timestamp() >= windowEnd) {
      closeWindow(outcomes);
      openWindow(Math.max(arrival.timestamp(), Math.min(watermark, end - 2) + 1));
    }
    Assignment assignment = allocator.offer(arrival.id(), arrival.timestamp(), arrival.weight());
    if (assignment == null) {
      window.passed++;
      boolean wanted = allocator.hasAdvertisersAt(arrival.timestamp());
      outcomes.decided(
          Decisions.pass(
              arrival, periodStart, wanted ? PassReason.NO_GAIN : PassReason.NO_ADVERTISERS));
      return;
    }
    window.assigned++;
    window.valueGained += assignment.gain();
    outcomes.decided(Decisions.assign(arrival, periodStart, ++sequence, assignment));
    if (assignment.disposed() != null) {
      window.disposed++;
      outcomes.decided(
          Decisions.dispose(
              arrival, periodStart, ++sequence, assignment.advertiser(), assignment.disposed()));
    }
  }

  void updateRoster(List<Advertiser> roster) {
    unsaved = true;
    allocator.updateRoster(roster);
  }

  /** The next watermark at which a window or the period closes. */
  long deadline() {
    return window.isEmpty() || windowEnd == end ? closingTime : windowEnd - 1;
  }

  /** Closes what is due, and returns whether that includes the period. */
  boolean advance(long watermark, Outcomes outcomes) {
    if (watermark >= deadline()) {
      unsaved = true;
      closeWindow(outcomes);
    }
    if (watermark < closingTime) {
      return false;
    }
    Metrics totals = metrics(Scope.PERIOD, start, end, closedWindows);
    totals.setValueGained(totals.getValue());
    outcomes.measured(totals, totals.getOptimum());
    return true;
  }

  private void openWindow(long time) {
    long inside = Math.max(time, windowEnd);
    long aligned = inside - (inside - start) % windowMillis;
    // The two differ only if a restore has changed the window's length.
    windowStart = Math.max(aligned, windowEnd);
    windowEnd = Math.min(aligned + windowMillis, end);
  }

  private void closeWindow(Outcomes outcomes) {
    if (!window.isEmpty()) {
      Metrics metrics = metrics(Scope.WINDOW, windowStart, windowEnd, window);
      double optimumGained = metrics.getOptimum() - reportedOptimum;
      reportedOptimum = metrics.getOptimum();
      closedWindows.add(window);
      window.clear();
      outcomes.measured(metrics, optimumGained);
    }
  }

  private Metrics metrics(Scope scope, long from, long to, Tally tally) {
    double optimum = allocator.optimum();
    List<AdvertiserTotals> advertisers = new ArrayList<>();
    for (Delivery delivery : allocator.deliveries()) {
      advertisers.add(
          new AdvertiserTotals(
              delivery.advertiser(),
              delivery.capacity(),
              delivery.served(),
              delivery.credited(),
              delivery.value()));
    }
    return new Metrics(
        scope,
        allocator.instance().segment(),
        periodStart,
        Instant.ofEpochMilli(from),
        Instant.ofEpochMilli(to),
        tally.assigned + tally.passed,
        tally.assigned,
        tally.disposed,
        tally.passed,
        tally.valueGained,
        allocator.value(),
        optimum,
        ratio(allocator.value(), optimum),
        allocator.strategy().policy().toString(),
        allocator.strategy().seed(),
        allocator.rosterChanged(),
        advertisers);
  }

  /** Value as a share of the optimum. Rounding cannot take it above 1. */
  public static double ratio(double value, double optimum) {
    return value < optimum ? value / optimum : 1;
  }

  /** Writes all but the allocator. */
  public void write(DataOutput out) throws IOException {
    closedWindows.write(out);
    window.write(out);
    out.writeLong(windowStart);
    out.writeLong(windowEnd);
    out.writeLong(sequence);
    out.writeDouble(reportedOptimum);
  }

  public void read(DataInput in) throws IOException {
    closedWindows.read(in);
    window.read(in);
    windowStart = in.readLong();
    windowEnd = in.readLong();
    sequence = in.readLong();
    reportedOptimum = in.readDouble();
  }
}

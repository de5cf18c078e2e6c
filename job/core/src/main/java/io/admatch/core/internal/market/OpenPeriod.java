package io.admatch.core.internal.market;

import io.admatch.core.Advertiser;
import io.admatch.core.Allocator;
import io.admatch.core.Assignment;
import io.admatch.core.Offer;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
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
  private Yields reported = Yields.NONE;

  private long changes;

  public OpenPeriod(Allocator allocator, MarketRules rules) {
    this.allocator = allocator;
    this.start = allocator.instance().start();
    this.end = allocator.instance().end();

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

  /** The yields as of the last window that closed. */
  public Yields reported() {
    return reported;
  }

  /** Rises with every change, so that a caller can tell whether there is anything to save. */
  public long changes() {
    return changes;
  }

  void decide(Offer offer, long watermark, Outcomes outcomes) {
    changes++;
    if (window.isEmpty() || offer.timestamp() >= windowEnd) {
      closeWindow(outcomes);
      openWindow(Math.max(offer.timestamp(), Math.min(watermark, end - 2) + 1));
    }
    Assignment assignment = allocator.offer(offer);
    if (assignment == null) {
      window.passed++;
      boolean wanted = allocator.hasAdvertisersAt(offer.timestamp());
      outcomes.passed(
          allocator.instance(),
          offer,
          wanted ? Outcomes.Pass.NO_GAIN : Outcomes.Pass.NO_ADVERTISERS);
      return;
    }
    window.assigned++;
    window.valueGained += assignment.gain();
    outcomes.assigned(allocator.instance(), offer, ++sequence, assignment);
    if (assignment.disposed() != null) {
      window.disposed++;
      sequence++;
    }
  }

  void updateRoster(List<Advertiser> roster) {
    changes++;
    allocator.updateRoster(roster);
  }

  /** The next watermark at which a window or the period closes. */
  long deadline() {
    return window.isEmpty() || windowEnd == end ? closingTime : windowEnd - 1;
  }

  /** Closes what is due, and returns whether that includes the period. */
  boolean advance(long watermark, Outcomes outcomes) {
    if (watermark >= deadline()) {
      changes++;
      closeWindow(outcomes);
    }
    if (watermark < closingTime) {
      return false;
    }
    Yields all = Yields.of(allocator);
    outcomes.measured(span(true, start, end, closedWindows, all, all));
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
      Yields now = Yields.of(allocator);
      Yields rise = now.minus(reported);
      // The sum of the window's own gains, as its decisions give it.
      Yields gained =
          new Yields(window.valueGained, rise.exchangeValue(), rise.exchangeOnly(), rise.optimum());
      Span span = span(false, windowStart, windowEnd, window, now, gained);
      closedWindows.add(window);
      window.clear();
      reported =
          new Yields(
              closedWindows.valueGained, now.exchangeValue(), now.exchangeOnly(), now.optimum());
      outcomes.measured(span);
    }
  }

  private Span span(
      boolean isPeriod, long from, long to, Tally tally, Yields soFar, Yields gained) {
    return new Span(
        allocator, isPeriod, from, to, tally.assigned, tally.disposed, tally.passed, soFar, gained);
  }

  /** Writes all but the allocator. */
  public void write(DataOutput out) throws IOException {
    closedWindows.write(out);
    window.write(out);
    out.writeLong(windowStart);
    out.writeLong(windowEnd);
    out.writeLong(sequence);
    out.writeDouble(reported.optimum());
    out.writeDouble(reported.exchangeValue());
    out.writeDouble(reported.exchangeOnly());
  }

  /** Version 1 has no prices. */
  public void read(DataInput in, int version) throws IOException {
    closedWindows.read(in);
    window.read(in);
    windowStart = in.readLong();
    windowEnd = in.readLong();
    sequence = in.readLong();
    double optimum = in.readDouble();
    reported =
        new Yields(
            closedWindows.valueGained,
            version < 2 ? 0 : in.readDouble(),
            version < 2 ? 0 : in.readDouble(),
            optimum);
  }
}

package io.admatch.core.internal.market;

import io.admatch.core.Advertiser;
import io.admatch.core.Assignment;
import io.admatch.core.Beacon;
import io.admatch.core.DisposeEvent;
import io.admatch.core.Offer;
import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * A period of one segment that has not closed yet. It has its engine decide each impression,
 * numbers the decisions, and counts them by window.
 *
 * <p>One window is open at a time, and every impression counts in it, so windows add up to the
 * period. A window closes when the {@link TrafficTime traffic} or the watermark passes its end. The
 * last window stays open with the period, to take the stragglers.
 */
public final class OpenPeriod {
  private final Engine engine;

  private final long start;
  private final long end;
  private final long closingTime;
  private final long windowMillis;

  private final DecisionCounts closedWindows = new DecisionCounts();
  private final DecisionCounts window = new DecisionCounts();
  private final TrafficTime traffic = new TrafficTime();

  /** The end of the last window that closed, or else the period's start. */
  private long closedUntil;

  private long windowStart;
  private long windowEnd;
  private long sequence;

  /** The period's yields as of the last window that closed. */
  private Yields reported = Yields.NONE;

  private long changes;

  OpenPeriod(Engine engine, MarketRules rules) {
    this.engine = engine;
    this.start = engine.instance().start();
    this.end = engine.instance().end();

    this.closingTime = rules.closingTime(end);
    this.windowMillis = rules.window().toMillis();
    this.closedUntil = start;
    this.windowEnd = start;
  }

  public Engine engine() {
    return engine;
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

  /** The number of orders plus impressions, as a rough measure of the size of the saved state. */
  public long size() {
    return engine.ledger().orders().size() + closedWindows.impressions() + window.impressions();
  }

  /**
   * A counter that rises with every change, so that a caller can tell whether to save the period.
   */
  public long changes() {
    return changes;
  }

  /** Makes the window that a record's timestamp belongs to the open one. */
  private void reach(long timestamp, long watermark, MarketListener listener) {
    changes++;
    // No impression at or before the watermark is still to come, so the traffic has reached
    // watermark + 1. The cap keeps that time inside the period's last window.
    long reachedByWatermark = Math.min(watermark, end - 2) + 1;
    long now = traffic.observe(timestamp, Math.max(closedUntil, reachedByWatermark));
    if (now >= windowEnd) {
      closeWindow(listener);
    }
    // The traffic's time is before the open window if a stray timestamp has opened that window.
    if (window.isEmpty() || now < windowStart) {
      placeWindow(now);
    }
  }

  /** Takes in a beacon, which may be for another period. */
  Beacon.Outcome confirm(Beacon beacon, long watermark, MarketListener listener) {
    int slot = engine.beacons().find(beacon);
    if (slot < 0) {
      return Beacon.Outcome.UNMATCHED;
    }
    reach(Math.max(start, Math.min(beacon.timestamp(), end - 1)), watermark, listener);
    return engine.beacons().confirm(slot, beacon, event -> dispose(event, listener));
  }

  /** Withdraws the assignments whose wait the traffic of another period has passed. */
  void endWaits(long passed, long watermark, MarketListener listener) {
    if (engine.beacons().isAnyWaitOver()) {
      // The time that the traffic has passed is as sure as a watermark.
      reach(Math.max(start, Math.min(passed, end - 1)), Math.max(watermark, passed - 1), listener);
      engine.beacons().endWaits(/* isClosing= */ false, event -> dispose(event, listener));
    }
  }

  private void dispose(DisposeEvent event, MarketListener listener) {
    window.disposed++;
    window.valueGained -= event.disposed().value();
    listener.disposed(engine.instance(), ++sequence, event);
  }

  public void decide(Offer offer, long watermark, MarketListener listener) {
    reach(offer.timestamp(), watermark, listener);
    if (engine.beacons().isAnyWaitOver()) {
      engine.beacons().endWaits(/* isClosing= */ false, event -> dispose(event, listener));
    }
    Assignment assignment = engine.offer(offer);
    if (assignment == null) {
      window.passed++;
      boolean hasOrders = engine.ledger().hasOrdersAt(offer.timestamp());
      listener.passed(
          engine.instance(),
          offer,
          hasOrders ? MarketListener.Pass.NO_GAIN : MarketListener.Pass.NO_ADVERTISERS);
      return;
    }
    window.assigned++;
    window.valueGained += assignment.gain();
    listener.assigned(engine.instance(), offer, ++sequence, assignment);
    if (assignment.disposed() != null) {
      window.disposed++;
      sequence++;
    }
  }

  public void updateRoster(List<Advertiser> roster) {
    changes += engine.updateRoster(roster) ? 1 : 0;
  }

  public void apply(RosterChange change) {
    changes++;
    engine.apply(change);
  }

  /** The next watermark at which a window or the period closes. */
  long deadline() {
    return window.isEmpty() || windowEnd == end ? closingTime : windowEnd - 1;
  }

  /** Closes the window and the period if they are due, and returns whether the period closed. */
  boolean advance(long watermark, MarketListener listener) {
    if (watermark >= closingTime) {
      if (engine.beacons().isWaiting()) {
        reach(end - 1, watermark, listener);
        engine.beacons().endWaits(/* isClosing= */ true, event -> dispose(event, listener));
      }
      engine.state().optimum().finish();
    }
    if (watermark >= deadline()) {
      changes++;
      closeWindow(listener);
    }
    if (watermark < closingTime) {
      return false;
    }
    Yields all = Yields.of(engine);
    listener.measured(measurement(true, start, end, closedWindows, all, all));
    return true;
  }

  private void placeWindow(long time) {
    long aligned = time - (time - start) % windowMillis;
    // The aligned start is before closedUntil only if a restore has changed the window's length.
    windowStart = Math.max(aligned, closedUntil);
    windowEnd = Math.min(aligned + windowMillis, end);
  }

  private void closeWindow(MarketListener listener) {
    if (!window.isEmpty()) {
      Yields now = Yields.of(engine);
      Yields rise = now.minus(reported);
      // The value is summed from the window's own decisions, so that it agrees with them.
      Yields gained =
          new Yields(window.valueGained, rise.exchangeValue(), rise.exchangeOnly(), rise.optimum());
      Measurement measurement = measurement(false, windowStart, windowEnd, window, now, gained);
      closedWindows.add(window);
      window.clear();
      closedUntil = windowEnd;
      reported =
          new Yields(
              closedWindows.valueGained, now.exchangeValue(), now.exchangeOnly(), now.optimum());
      listener.measured(measurement);
    }
  }

  private Measurement measurement(
      boolean isPeriod, long from, long to, DecisionCounts counts, Yields soFar, Yields gained) {
    return new Measurement(
        engine, isPeriod, from, to, counts.assigned, counts.disposed, counts.passed, soFar, gained);
  }

  /**
   * Writes the state of the windows and the sequence. The engine is saved separately.
   *
   * <pre>
   * twice, for the closed windows and the open one: assigned, disposed, passed, value gained
   * the open window's start and end, sequence
   * as of the last window: optimum, exchange value, exchange only
   * the last closed window's end, the {@link TrafficTime traffic's time}      (from format 4)
   * </pre>
   */
  public void write(ByteWriter out) {
    closedWindows.write(out);
    window.write(out);
    out.varLong(windowStart).varLong(windowEnd).varLong(sequence);
    out.real(reported.optimum()).real(reported.exchangeValue()).real(reported.exchangeOnly());
    traffic.write(out.varLong(closedUntil));
  }

  /**
   * Reads what {@link #write} wrote, in any format. Formats 1 and 2 have eight bytes for each whole
   * number, and format 1 has no prices.
   */
  public void read(ByteReader in) {
    LongSupplier counts = in.version() < 3 ? in::fixedLong : in::varLong;
    closedWindows.read(in, counts);
    window.read(in, counts);
    windowStart = counts.getAsLong();
    windowEnd = counts.getAsLong();
    sequence = counts.getAsLong();
    double optimum = in.real();
    boolean priced = in.version() > 1;
    reported =
        new Yields(
            closedWindows.valueGained, priced ? in.real() : 0, priced ? in.real() : 0, optimum);
    if (in.version() < 4) {
      closedUntil = window.isEmpty() ? windowEnd : windowStart;
    } else {
      closedUntil = in.varLong();
      traffic.read(in);
    }
  }

  /** How many decisions of each kind a window or a period had, and the value that they added. */
  private static final class DecisionCounts {
    long assigned;
    long disposed;
    long passed;
    double valueGained;

    long impressions() {
      return assigned + passed;
    }

    boolean isEmpty() {
      return impressions() == 0 && disposed == 0;
    }

    void add(DecisionCounts other) {
      assigned += other.assigned;
      disposed += other.disposed;
      passed += other.passed;
      valueGained += other.valueGained;
    }

    void clear() {
      assigned = 0;
      disposed = 0;
      passed = 0;
      valueGained = 0;
    }

    void write(ByteWriter out) {
      out.varLong(assigned).varLong(disposed).varLong(passed).real(valueGained);
    }

    void read(ByteReader in, LongSupplier counts) {
      assigned = counts.getAsLong();
      disposed = counts.getAsLong();
      passed = counts.getAsLong();
      valueGained = in.real();
    }
  }
}

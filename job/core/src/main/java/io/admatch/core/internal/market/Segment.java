package io.admatch.core.internal.market;

import io.admatch.core.Advertiser;
import io.admatch.core.Beacon;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.beacon.SegmentBeacons;
import io.admatch.core.internal.ledger.FlightCount;
import io.admatch.core.internal.ledger.FlightCounts;
import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.policy.TrafficCurve;
import io.admatch.core.internal.reservation.Reservations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All the state of one segment: its open periods, and what outlasts a period. That is the traffic
 * histories, the counts of flights, and what pacing has learned.
 */
public final class Segment {
  /** How long after its end a flight can be extended and keep its count. */
  private static final long FLIGHT_MEMORY = Duration.ofDays(30).toMillis();

  private final String name;
  private final MarketRules rules;

  /** The open periods, by start. */
  private final TreeMap<Long, OpenPeriod> periods = new TreeMap<>();

  /** The traffic of closed periods, by the start of the period that may forecast from it. */
  private final TreeMap<Long, TrafficCurve> histories = new TreeMap<>();

  private final FlightCounts counts = new FlightCounts();
  private final Reservations reservations;
  private final SegmentBeacons segmentBeacons;

  /** The open periods that have waiting assignments, by start. */
  private final List<OpenPeriod> waiting = new ArrayList<>(0);

  private @Nullable OpenPeriod latest;

  /** Serves only to warn the user, and so is not saved. */
  private @Nullable StrayTimestamps strays;

  public Segment(String name, MarketRules rules) {
    this.name = name;
    this.rules = rules;

    this.segmentBeacons = new SegmentBeacons(rules.beaconSettings());
    this.reservations = new Reservations(rules.periods().zone(), counts, segmentBeacons);
  }

  public String name() {
    return name;
  }

  public FlightCounts flights() {
    return counts;
  }

  public Reservations reservations() {
    return reservations;
  }

  /** Whether there is anything to save of the reservations, beyond what their periods hold. */
  public boolean hasReservationState() {
    return !reservations.isEmpty()
        || periods.values().stream()
            .anyMatch(period -> period.engine().auction().deliveryPlan() != null);
  }

  public SegmentBeacons segmentBeacons() {
    return segmentBeacons;
  }

  public boolean hasFlights() {
    return !counts.isEmpty();
  }

  /** Whether the segment has no state left, so that the caller may drop it. */
  public boolean isEmpty() {
    return periods.isEmpty()
        && histories.isEmpty()
        && counts.isEmpty()
        && reservations.isEmpty()
        && segmentBeacons.isEmpty();
  }

  void updateRoster(List<Advertiser> roster) {
    roster.forEach(counts::noteEnd);
    reservations.list(roster, Long.MAX_VALUE);
    periods.values().forEach(period -> period.updateRoster(roster));
  }

  void apply(RosterChange change) {
    if (change.after() != null) {
      counts.noteEnd(change.after());
    }
    reservations.apply(change, Long.MAX_VALUE);
    periods.values().forEach(period -> period.apply(change));
  }

  /**
   * A time that the traffic has reached. After a restore, the watermark alone would say nothing.
   */
  public long timeReached(long watermark) {
    return periods.isEmpty() ? watermark : Math.max(watermark, periods.firstKey());
  }

  public Collection<OpenPeriod> periods() {
    return periods.values();
  }

  @Nullable OpenPeriod periodAt(long timestamp) {
    if (latest == null || !latest.contains(timestamp)) {
      Map.Entry<Long, OpenPeriod> before = periods.floorEntry(timestamp);
      latest = before != null && before.getValue().contains(timestamp) ? before.getValue() : null;
    }
    return latest;
  }

  void watchForStrays(Engine engine, long timestamp, MarketListener listener) {
    if (StrayTimestamps.canMislead(engine.strategy().policy())) {
      if (strays == null) {
        strays = new StrayTimestamps(rules.periods().length());
      }
      if (strays.add(timestamp)) {
        listener.strayed(engine.instance(), strays.latest());
      }
    }
  }

  /**
   * Ends the waits that an impression has passed, and then decides the impression in its period.
   */
  void decide(OpenPeriod period, Offer offer, long watermark, MarketListener listener) {
    segmentBeacons.observe(offer.timestamp());
    for (int i = waiting.size() - 1; i >= 0; i--) {
      OpenPeriod other = waiting.get(i);
      if (other != period) {
        other.endWaits(segmentBeacons.surelyReached(), watermark, listener);
      }
      if (!other.engine().beacons().isWaiting()) {
        waiting.remove(i);
      }
    }
    period.decide(offer, watermark, listener);
    noteWaiting(period);
  }

  private void noteWaiting(OpenPeriod period) {
    if (period.engine().beacons().isWaiting() && !waiting.contains(period)) {
      waiting.add(period);
      waiting.sort(Comparator.comparingLong(OpenPeriod::start));
    }
  }

  /** Gives a beacon to the latest period in which its impression still waits. */
  public Beacon.Outcome confirm(Beacon beacon, long watermark, MarketListener listener) {
    for (int i = waiting.size() - 1; i >= 0; i--) {
      Beacon.Outcome outcome = waiting.get(i).confirm(beacon, watermark, listener);
      if (outcome != Beacon.Outcome.UNMATCHED) {
        latest = waiting.get(i);
        return outcome;
      }
    }
    return Beacon.Outcome.UNMATCHED;
  }

  OpenPeriod open(Instance instance, List<Advertiser> roster, MarketListener listener) {
    // The period before gives one history whether or not it has closed, so the moment at which it
    // closes changes no decision.
    OpenPeriod before = periodAt(instance.start() - 1);
    TrafficCurve history =
        before != null ? before.engine().rule().history() : histories.get(instance.start());
    Engine engine =
        new Engine(instance, rules.strategy(), history, counts, reservations, segmentBeacons);
    engine.state().optimum().choose(rules.optimum());
    engine.open(roster);
    OpenPeriod period = add(engine);
    listener.opened(period);
    return period;
  }

  /** Takes in a new or restored period. */
  public OpenPeriod add(Engine engine) {
    OpenPeriod period = new OpenPeriod(engine, rules);
    periods.put(period.start(), period);
    counts.opened(engine.ledger());
    noteWaiting(period);
    latest = period;
    return period;
  }

  /** Takes in a restored history. */
  public void add(long periodStart, TrafficCurve history) {
    histories.put(periodStart, history);
  }

  /** The next watermark at which anything closes or expires, or {@code Long.MAX_VALUE} if none. */
  public long deadline() {
    long deadline = Math.min(windowOrPeriodDeadline(), Math.min(pacingExpiry(), beaconsExpiry()));
    if (hasFlights()) {
      for (FlightCount count : counts.all()) {
        deadline = Math.min(deadline, expiry(count));
      }
    }
    return deadline;
  }

  /**
   * The next watermark at which a window or period closes, or a history expires. Unlike {@link
   * #deadline}, it leaves out the expiry of flight counts and of what pacing has learned.
   */
  public long windowOrPeriodDeadline() {
    long deadline = histories.isEmpty() ? Long.MAX_VALUE : expiry(histories.firstKey());
    // An earlier period's window, or the period itself, may well close after a later one's window.
    for (OpenPeriod period : periods.values()) {
      deadline = Math.min(deadline, period.deadline());
    }
    return deadline;
  }

  /**
   * The deadline of the period that took the last impression. An impression can bring no other
   * deadline forward.
   */
  public long lastUsedPeriodDeadline() {
    return latest == null ? Long.MAX_VALUE : latest.deadline();
  }

  /**
   * Closes the windows and periods that are due, and drops expired histories. Returns the end of
   * the last period that it closed, or {@code Long.MIN_VALUE} if it closed none.
   */
  long advance(long watermark, MarketListener listener) {
    long closedUntil = Long.MIN_VALUE;
    Iterator<OpenPeriod> started = periods.headMap(watermark, true).values().iterator();
    while (started.hasNext()) {
      OpenPeriod period = started.next();
      if (period.advance(watermark, listener)) {
        started.remove();
        waiting.remove(period);
        counts.closed(period.engine().ledger());
        latest = null;
        closedUntil = period.end();
        listener.closed(period);
        TrafficCurve history = period.engine().rule().history();
        if (history != null && !periods.containsKey(period.end())) {
          histories.put(period.end(), history);
          listener.historyChanged(period.end(), history);
        }
      }
    }
    while (!histories.isEmpty() && expiry(histories.firstKey()) <= watermark) {
      listener.historyChanged(histories.pollFirstEntry().getKey(), null);
    }
    return closedUntil;
  }

  /** Forgets the flights that ended too long ago to be extended. */
  public void expireFlights(long watermark) {
    counts.removeIf(count -> expiry(count) <= watermark);
    if (pacingExpiry() <= watermark) {
      reservations.clear();
    }
    if (beaconsExpiry() <= watermark) {
      segmentBeacons.clear();
    }
  }

  /** The watermark after which any impression that is not late finds a long gap behind it. */
  private long beaconsExpiry() {
    return segmentBeacons.isEmpty() || !periods.isEmpty()
        ? Long.MAX_VALUE
        : rules.closingTime(
            segmentBeacons.now()
                + SegmentBeacons.LONGEST_GAP
                + 2 * rules.periods().length().toMillis());
  }

  /**
   * The watermark at which what pacing has learned is dropped. Pacing normally forgets as
   * impressions arrive, so this matters only for a segment that gets no more impressions.
   */
  private long pacingExpiry() {
    return reservations.isEmpty()
            || !periods.isEmpty()
            || reservations.neededUntil() > Long.MAX_VALUE / 2
        ? Long.MAX_VALUE
        : rules.closingTime(reservations.neededUntil() + FLIGHT_MEMORY);
  }

  /** The watermark at which a flight's count is dropped, after all its periods have closed. */
  private long expiry(FlightCount count) {
    long end = Math.min(Math.max(count.end(), count.latestEnd()), Long.MAX_VALUE / 2);
    return rules.closingTime(end + Math.max(FLIGHT_MEMORY, rules.periods().length().toMillis()));
  }

  private long expiry(long periodStart) {
    return rules.closingTime(rules.periods().instanceAt(name, periodStart).end());
  }
}

package io.admatch.core;

import io.admatch.core.internal.beacon.PeriodBeacons;
import io.admatch.core.internal.beacon.SegmentBeacons;
import io.admatch.core.internal.market.Engine;
import io.admatch.core.internal.policy.TrafficCurve;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides the impressions of one segment in one period (an {@link Instance}) as they arrive. Each
 * impression is assigned to an order or passed to the exchange. The allocator also tracks the best
 * allocation in hindsight. It is not thread-safe.
 *
 * <pre>{@code
 * var allocator = new Allocator(
 *     new Instance("sports", start, end),
 *     new Strategy(Policy.DOUBLING, 1),
 *     List.of(new Advertiser("acme", 2.0, 1), new Advertiser("bolt", 1.0, 2)));
 * Assignment assignment = allocator.offer("i1", start, 0.01); // null means PASS
 * double ratio = allocator.value() / allocator.optimum();
 * }</pre>
 */
public final class Allocator {
  private final Engine engine;
  private final SegmentBeacons segmentBeacons;
  private final List<DisposeEvent> disposals = new ArrayList<>();

  /** Opens an instance in which no order holds an impression yet. */
  public Allocator(Instance instance, Strategy strategy, Collection<Advertiser> roster) {
    this(instance, strategy, roster, null);
  }

  /**
   * Opens an instance whose policy can learn from the traffic of the period before.
   *
   * @param history what {@link #history} returned for the period before, or null
   */
  public Allocator(
      Instance instance,
      Strategy strategy,
      Collection<Advertiser> roster,
      @Nullable TrafficHistory history) {
    this(instance, strategy, roster, history, new Flights());
  }

  /**
   * Opens an instance whose orders may have goals over several periods.
   *
   * @param history what {@link #history} returned for the period before, or null
   * @param flights the counts towards those goals; give one object to all periods of the segment
   */
  public Allocator(
      Instance instance,
      Strategy strategy,
      Collection<Advertiser> roster,
      @Nullable TrafficHistory history,
      Flights flights) {
    engine =
        new Engine(
            instance,
            strategy,
            history == null ? null : history.curve,
            flights.counts,
            flights.reservations,
            flights.segmentBeacons);
    segmentBeacons = flights.segmentBeacons;
    engine.open(roster);
  }

  /**
   * Decides an impression that has no price, tags or candidates. The decision is final.
   *
   * @param timestamp the impression's time in epoch milliseconds, which selects the orders in
   *     flight
   * @param weight the impression's quality, usually its predicted click-through rate; 0 to 1e100
   * @return the assignment, or null if the impression is passed to the exchange
   */
  public @Nullable Assignment offer(String impressionId, long timestamp, double weight) {
    return offer(new Offer(impressionId, timestamp, weight));
  }

  /**
   * Decides an impression that may have a price, tags or candidates. The decision is final.
   *
   * @return the assignment, or null if the impression is passed to the exchange
   */
  public @Nullable Assignment offer(Offer offer) {
    checkRange("weight", offer.weight());
    if (offer.exchangeCpm() != null) {
      checkRange("exchange CPM", offer.exchangeCpm());
    }
    if (offer.candidateWeights() != null) {
      offer
          .candidateWeights()
          .values()
          .forEach(weight -> checkRange("a candidate's weight", weight));
    }
    segmentBeacons.observe(offer.timestamp());
    engine.beacons().endWaits(/* isClosing= */ false, disposals::add);
    return engine.offer(offer);
  }

  /**
   * Takes in a beacon, where the allocator's {@link Flights} have a {@link BeaconSettings}. If this
   * returns {@code UNMATCHED}, the impression may be one of the period before.
   */
  public Beacon.Outcome confirm(Beacon beacon) {
    PeriodBeacons beacons = engine.beacons();
    beacons.endWaits(/* isClosing= */ false, disposals::add);
    int slot = beacons.find(beacon);
    return slot < 0 ? Beacon.Outcome.UNMATCHED : beacons.confirm(slot, beacon, disposals::add);
  }

  /** Withdraws all assignments that still wait. Call this when no more beacons can come. */
  public void withdrawWaiting() {
    engine.beacons().endWaits(/* isClosing= */ true, disposals::add);
  }

  /**
   * Returns the disposals since the last call, in sequence. With beacons, all disposals come this
   * way, and none with an {@link Assignment}. Without beacons the list is empty.
   */
  public List<DisposeEvent> takeDisposals() {
    engine.beacons().endWaits(/* isClosing= */ false, disposals::add);
    List<DisposeEvent> taken = List.copyOf(disposals);
    disposals.clear();
    return taken;
  }

  private static void checkRange(String name, double value) {
    if (!(value >= 0 && value <= Advertiser.MAX_VALUE)) {
      throw new IllegalArgumentException(name + " must be from 0 to 1e100, not " + value);
    }
  }

  /** Whether any order is in flight, and not paused, at a time in epoch milliseconds. */
  public boolean hasAdvertisersAt(long timestamp) {
    return engine.ledger().hasOrdersAt(timestamp);
  }

  /**
   * Replaces the roster. New orders, removals, pauses, dates and targeting take effect at once, and
   * what an order holds stays credited. An order keeps the rates and capacity with which it entered
   * this instance, but a reservation follows a new flight capacity at once.
   */
  public void updateRoster(Collection<Advertiser> roster) {
    engine.updateRoster(roster);
  }

  /** Whether the eligible orders change within the period, which voids the policy's guarantee. */
  public boolean rosterChanged() {
    return engine.ledger().rosterChanged();
  }

  /**
   * The worth of all the impressions that the orders hold, which is the sum of their bills. With
   * beacons, it includes the assignments that still wait.
   */
  public double value() {
    return engine.value();
  }

  /** The sum of the prices of the impressions passed. Add {@link #value} to get the yield. */
  public double exchangeValue() {
    return engine.ledger().exchangeValue();
  }

  /** The sum of the prices of all impressions, which is the yield if there were no orders. */
  public double exchangeOnly() {
    return engine.ledger().exchangeOnly();
  }

  /** The sum of the prices of the impressions that were assigned and later disposed of. */
  public double exchangeLost() {
    return engine.ledger().exchangeLost();
  }

  /**
   * The best yield in hindsight for the impressions so far. It counts the slots of every order that
   * has been in this instance, even one that was removed.
   *
   * <p>The figure is an estimate if the instance opened with a reservation, or if it has over 1,000
   * orders and also prices, targeting or CPMs. A later release may improve the estimate.
   */
  public double optimum() {
    return engine.optimum();
  }

  /** Whether {@link #optimum} is an estimate. */
  public boolean optimumEstimated() {
    return engine.isOptimumEstimated();
  }

  /** Each order's totals, sorted by value per click descending, then CPM descending, then id. */
  public List<Delivery> deliveries() {
    return standings().stream().map(Standing::delivery).toList();
  }

  /**
   * Each order's totals with its matches, slot price and progress, sorted as in {@link
   * #deliveries}.
   */
  public List<Standing> standings() {
    return engine.standings();
  }

  /**
   * A summary of this period's traffic, to give to the next period's allocator. It is null if the
   * policy makes no forecast.
   */
  public @Nullable TrafficHistory history() {
    TrafficCurve curve = engine.rule().history();
    return curve == null ? null : new TrafficHistory(curve);
  }

  /** The segment and period being decided. */
  public Instance instance() {
    return engine.instance();
  }

  /** The strategy with which the instance was opened. */
  public Strategy strategy() {
    return engine.strategy();
  }
}

package io.admatch.core;

import io.admatch.core.internal.market.Engine;
import io.admatch.core.internal.policy.TrafficCurve;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides the impressions of one instance as they arrive, and knows the best allocation in
 * hindsight. Not thread-safe.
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

  /** Opens an instance with empty holdings. */
  public Allocator(Instance instance, Strategy strategy, Collection<Advertiser> roster) {
    this(instance, strategy, roster, null);
  }

  /**
   * Opens an instance that can learn from the period before it.
   *
   * @param history what {@link #history} returned for that period, or null
   */
  public Allocator(
      Instance instance,
      Strategy strategy,
      Collection<Advertiser> roster,
      @Nullable TrafficHistory history) {
    this(instance, strategy, roster, history, new Flights());
  }

  /**
   * Opens an instance whose advertisers may have goals over several periods.
   *
   * @param flights the same for all periods of the segment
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
            flights.book,
            flights.pacing);
    engine.open(roster);
  }

  /**
   * Decides one impression, for good.
   *
   * @param timestamp epoch milliseconds; selects the advertisers in flight
   * @param weight from 0 to 1e100
   * @return the assignment, or null if the impression passes
   */
  public @Nullable Assignment offer(String impressionId, long timestamp, double weight) {
    return offer(new Offer(impressionId, timestamp, weight));
  }

  /**
   * Decides an impression that may have a price, tags or candidates.
   *
   * @return the assignment, or null if the impression passes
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
    return engine.offer(offer);
  }

  private static void checkRange(String name, double value) {
    if (!(value >= 0 && value <= Advertiser.MAX_VALUE)) {
      throw new IllegalArgumentException(name + " must be from 0 to 1e100, not " + value);
    }
  }

  /** Whether any advertiser is in flight at this time. */
  public boolean hasAdvertisersAt(long timestamp) {
    return engine.ledger().hasAdvertisersAt(timestamp);
  }

  /**
   * Replaces the roster. Joins, pauses, dates, tags and removals act at once, and holdings stay
   * credited. An advertiser keeps the value and capacity with which it entered this instance, but a
   * reservation follows its flight capacity at once.
   */
  public void updateRoster(Collection<Advertiser> roster) {
    engine.updateRoster(roster);
  }

  /** Whether the eligible advertisers change within the period, which voids the guarantee. */
  public boolean rosterChanged() {
    return engine.ledger().rosterChanged();
  }

  /** The worth of all that is held, which is the sum of the bills. */
  public double value() {
    return engine.ledger().value();
  }

  /** The prices of the impressions passed. With the value, they make up the yield. */
  public double exchangeValue() {
    return engine.ledger().exchangeValue();
  }

  /** The prices of all impressions: the yield without any contract. */
  public double exchangeOnly() {
    return engine.ledger().exchangeOnly();
  }

  /** The prices of the impressions that were shown and then disposed of. */
  public double exchangeLost() {
    return engine.ledger().exchangeLost();
  }

  /**
   * The best yield of the impressions so far, over every slot ever present. With a reservation, or
   * with prices, targeting or CPMs and over 1,000 advertisers, it is an estimate, which a later
   * release may improve.
   */
  public double optimum() {
    return engine.optimum();
  }

  /** Whether {@link #optimum} is an estimate. */
  public boolean optimumEstimated() {
    return engine.isOptimumEstimated();
  }

  /** Each advertiser's totals, by value per click and contract CPM descending, then id. */
  public List<Delivery> deliveries() {
    return standings().stream().map(Standing::delivery).toList();
  }

  /** The same as {@link #deliveries}, each with what explains it. */
  public List<Standing> standings() {
    return engine.standings();
  }

  /** A summary of the traffic for the next period, or null if the policy has no use for one. */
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

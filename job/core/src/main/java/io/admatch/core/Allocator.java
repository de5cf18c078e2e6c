package io.admatch.core;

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
  final Instance instance;
  final Strategy strategy;
  final Journal journal = new Journal(() -> Snapshots.liveEntries(this));
  final Ledger ledger;
  final Optimum optimum;
  final Rule rule;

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
    this(instance, strategy, new Forecast(instance, history));
    enrol(roster);
    ledger.rosterChanged = ledger.hasPartialFlight();
  }

  Allocator(Instance instance, Strategy strategy, Advice advice) {
    this.instance = instance;
    this.strategy = strategy;
    this.ledger = new Ledger(instance, journal);
    this.optimum = new Optimum(ledger, journal);
    this.rule =
        switch (strategy.policy()) {
          case DOUBLING -> new DoublingRule(instance, strategy, ledger, journal);
          case GREEDY -> new GreedyRule(ledger);
          case EXPONENTIAL -> new ExponentialRule(ledger);
          case ADAPTIVE ->
              new AdaptiveRule(
                  ledger, advice, new DoublingRule(instance, strategy, ledger, journal));
        };
  }

  /**
   * Decides one impression, for good.
   *
   * @param timestamp epoch milliseconds; selects the advertisers in flight
   * @param weight from 0 to 1e100
   * @return the assignment, or null if the impression passes
   */
  public @Nullable Assignment offer(String impressionId, long timestamp, double weight) {
    if (!(weight >= 0 && weight <= Advertiser.MAX_VALUE)) {
      throw new IllegalArgumentException("weight must be from 0 to 1e100, not " + weight);
    }
    if (weight == 0) {
      return null;
    }
    optimum.observe(weight);
    if (!hasAdvertisersAt(timestamp)) {
      return null;
    }
    Account account = rule.choose(weight, timestamp);
    if (account == null || weight <= account.floor()) {
      return null;
    }
    Assignment assignment = ledger.assign(account, impressionId, weight);
    rule.assigned(account, weight);
    return assignment;
  }

  /** Whether any advertiser is eligible for an impression at this time. */
  public boolean hasAdvertisersAt(long timestamp) {
    if (ledger.moveTo(timestamp)) {
      rule.eligibilityChanged();
    }
    return ledger.eligible().length > 0;
  }

  /**
   * Replaces the roster. Joins, pauses, flights and removals act at once, and holdings stay
   * credited. An advertiser keeps the value and capacity with which it entered this instance.
   */
  public void updateRoster(Collection<Advertiser> roster) {
    ledger.rosterChanged |= enrol(roster);
  }

  private boolean enrol(Collection<Advertiser> roster) {
    boolean changed = ledger.enrol(roster);
    optimum.keepAtLeast(ledger.foreseeableSlots(roster));
    return changed;
  }

  /** Whether the eligible advertisers change within the period, which voids the guarantee. */
  public boolean rosterChanged() {
    return ledger.rosterChanged;
  }

  /** The sum of value per click × weight over all that is held. */
  public double value() {
    return ledger.value;
  }

  /** The value of the best allocation of the impressions so far, over every slot ever present. */
  public double optimum() {
    return optimum.value();
  }

  /** Each advertiser's totals, by value per click descending, then id. */
  public List<Delivery> deliveries() {
    return ledger.ranked().stream().map(Account::delivery).toList();
  }

  /** A summary of the traffic for the next period, or null if the policy has no use for one. */
  public @Nullable TrafficHistory history() {
    return rule.history();
  }

  /** The segment and period being decided. */
  public Instance instance() {
    return instance;
  }

  /** The strategy with which the instance was opened. */
  public Strategy strategy() {
    return strategy;
  }
}

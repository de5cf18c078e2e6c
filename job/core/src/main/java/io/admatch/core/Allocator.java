package io.admatch.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.core.internal.advice.TrafficCurve;
import io.admatch.core.internal.engine.Engine;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Lot;
import io.admatch.core.internal.ledger.Terms;
import io.admatch.core.internal.machines.MachinePark;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.plan.TrafficSample;
import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.policy.RuleKind;
import io.admatch.core.internal.snapshot.Journal;
import java.util.ArrayList;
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
  private final Instance instance;
  private final Strategy strategy;
  final Engine engine;

  /** Null until the allocator is first saved. */
  @Nullable Journal journal;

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
    this(instance, strategy, strategy.policy().kind, history, flights);
    engine.open(termsOf(roster));
  }

  Allocator(
      Instance instance,
      Strategy strategy,
      RuleKind kind,
      @Nullable TrafficHistory history,
      Flights flights) {
    this.instance = instance;
    this.strategy = strategy;
    Ledger ledger = new Ledger(instance.start(), instance.end(), flights.book);
    MachinePark machines =
        new MachinePark(strategy.base(), strategy.seed(), instance.segment(), instance.start());
    this.engine =
        new Engine(
            new InstanceState(ledger, new Optimum(ledger), machines, new TrafficSample()),
            kind,
            history == null ? null : history.curve);
  }

  private static List<Terms> termsOf(Collection<Advertiser> roster) {
    return roster.stream().map(Advertiser::terms).toList();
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
    Lot lot =
        engine.lot(
            offer.timestamp(),
            offer.weight(),
            offer.price(),
            offer.tags(),
            offer.candidateWeights());
    Account account = engine.decide(lot);
    if (account == null) {
      return null;
    }
    Assignment.Disposal disposed =
        account.isFull()
            ? new Assignment.Disposal(
                new String(account.holdings().idAt(0), UTF_8),
                account.holdings().weightAt(0),
                account.worthOf(account.floor()))
            : null;
    engine.assign(account, lot, offer.id().getBytes(UTF_8));
    return new Assignment(account.id, account.worthOf(lot.key(account)), disposed);
  }

  private static void checkRange(String name, double value) {
    if (!(value >= 0 && value <= Advertiser.MAX_VALUE)) {
      throw new IllegalArgumentException(name + " must be from 0 to 1e100, not " + value);
    }
  }

  /** Whether any advertiser is in flight at this time. */
  public boolean hasAdvertisersAt(long timestamp) {
    return engine.hasAdvertisersAt(timestamp);
  }

  /**
   * Replaces the roster. Joins, pauses, dates, tags and removals act at once, and holdings stay
   * credited. An advertiser keeps the value and capacity with which it entered this instance.
   */
  public void updateRoster(Collection<Advertiser> roster) {
    engine.updateRoster(termsOf(roster));
  }

  /** Whether the eligible advertisers change within the period, which voids the guarantee. */
  public boolean rosterChanged() {
    return engine.ledger().rosterChanged;
  }

  /** The worth of all that is held, which is the sum of the bills. */
  public double value() {
    return engine.ledger().value;
  }

  /** The prices of the impressions passed. With the value, they make up the yield. */
  public double exchangeValue() {
    return engine.ledger().exchangeValue;
  }

  /** The prices of all impressions: the yield without any contract. */
  public double exchangeOnly() {
    return engine.ledger().exchangeOnly;
  }

  /** The prices of the impressions that were shown and then disposed of. */
  public double exchangeLost() {
    return engine.ledger().exchangeLost;
  }

  /**
   * The best yield of the impressions so far, over every slot ever present. With prices, targeting
   * or CPMs and over 1,000 advertisers, it is an upper bound.
   */
  public double optimum() {
    return exchangeOnly() + engine.state().optimum().gain();
  }

  /** Each advertiser's totals, by value per click and contract CPM descending, then id. */
  public List<Delivery> deliveries() {
    return standings().stream().map(Standing::delivery).toList();
  }

  /** The same as {@link #deliveries}, each with what explains it. */
  public List<Standing> standings() {
    List<Account> ranked = engine.ledger().ranked();
    List<Standing> standings = new ArrayList<>(ranked.size());
    boolean priced =
        strategy.policy() == Policy.PLANNED
            || engine.state().optimum().method() != Optimum.Method.SORTED;
    for (Account account : ranked) {
      Delivery delivery =
          new Delivery(
              account.id,
              account.capacity,
              account.served,
              account.credited(),
              account.worthOf(account.heldKeys));
      standings.add(
          new Standing(
              delivery,
              account.countsMatches() ? account.matched : null,
              priced ? engine.rule().slotPrice(account) : null));
    }
    return standings;
  }

  /** A summary of the traffic for the next period, or null if the policy has no use for one. */
  public @Nullable TrafficHistory history() {
    TrafficCurve curve = engine.rule().history();
    return curve == null ? null : new TrafficHistory(curve);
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

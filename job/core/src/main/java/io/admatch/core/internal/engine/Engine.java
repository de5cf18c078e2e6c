package io.admatch.core.internal.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.core.Advertiser;
import io.admatch.core.Assignment;
import io.admatch.core.Delivery;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.Policy;
import io.admatch.core.Standing;
import io.admatch.core.Strategy;
import io.admatch.core.internal.advice.TrafficCurve;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Enrolment;
import io.admatch.core.internal.ledger.FlightBook;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Lot;
import io.admatch.core.internal.machines.MachinePark;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.plan.TrafficSample;
import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.policy.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes each impression of an instance past the optimum and the rule, and into the ledger. */
public final class Engine {
  private final Instance instance;
  private final Strategy strategy;
  private final InstanceState state;
  private final Ledger ledger;
  private final Rule rule;

  /** Creates an engine without advertisers, to be {@link #open opened} or restored. */
  public Engine(
      Instance instance, Strategy strategy, @Nullable TrafficCurve previous, FlightBook flights) {
    this(instance, strategy, flights, state -> Rule.of(strategy.policy(), state, previous));
  }

  /** The same with any rule. */
  public Engine(
      Instance instance,
      Strategy strategy,
      FlightBook flights,
      Function<InstanceState, Rule> rules) {
    this.instance = instance;
    this.strategy = strategy;
    this.ledger = new Ledger(instance.start(), instance.end(), flights);
    MachinePark machines =
        new MachinePark(strategy.base(), strategy.seed(), instance.segment(), instance.start());
    this.state = new InstanceState(ledger, new Optimum(ledger), machines, new TrafficSample());
    this.rule = rules.apply(state);
  }

  /** Takes in the roster with which the period begins. */
  public void open(Collection<Advertiser> roster) {
    updateRoster(roster);
    ledger.rosterChanged = Enrolment.hasPartialFlight(ledger);
  }

  public void updateRoster(Collection<Advertiser> roster) {
    int known = ledger.accounts().size();
    ledger.rosterChanged |= Enrolment.enrol(ledger, roster);
    state.optimum().rosterUpdated(known, Enrolment.foreseeableSlots(ledger, roster));
  }

  public boolean hasAdvertisersAt(long timestamp) {
    if (ledger.moveTo(timestamp)) {
      rule.eligibilityChanged();
    }
    return ledger.eligible().length > 0;
  }

  /** Decides a valid impression, and returns null if it passes. */
  public @Nullable Assignment offer(Offer offer) {
    boolean wanted = hasAdvertisersAt(offer.timestamp());
    Lot lot =
        ledger.lot(
            offer.timestamp(),
            offer.weight() + 0.0,
            offer.price() + 0.0,
            offer.tags(),
            offer.candidateWeights());
    state.optimum().observe(lot.match);
    boolean worthless = lot.isUniform() && lot.match.weight == 0;
    Account account = wanted && !worthless ? rule.choose(lot) : null;
    if (account == null || !account.gainsFrom(lot)) {
      ledger.exchangeValue += lot.match.price;
      return null;
    }
    Assignment.Disposal disposed =
        account.isFull()
            ? new Assignment.Disposal(
                new String(account.holdings().idAt(0), UTF_8),
                account.holdings().weightAt(0),
                account.worthOf(account.floor()))
            : null;
    ledger.assign(account, lot, offer.id().getBytes(UTF_8));
    rule.assigned(account, lot.key(account));
    return new Assignment(account.id, account.worthOf(lot.key(account)), disposed);
  }

  /** The best yield of the impressions so far. */
  public double optimum() {
    return ledger.exchangeOnly + state.optimum().gain();
  }

  /** By value per click and contract CPM descending, then id. */
  public List<Standing> standings() {
    List<Account> ranked = ledger.ranked();
    List<Standing> standings = new ArrayList<>(ranked.size());
    boolean priced =
        strategy.policy() == Policy.PLANNED || state.optimum().method() != Optimum.Method.SORTED;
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
              priced ? rule.slotPrice(account) : null));
    }
    return standings;
  }

  public Instance instance() {
    return instance;
  }

  public Strategy strategy() {
    return strategy;
  }

  public InstanceState state() {
    return state;
  }

  public Ledger ledger() {
    return ledger;
  }

  public Rule rule() {
    return rule;
  }
}

package io.admatch.core.internal.engine;

import io.admatch.core.internal.advice.TrafficCurve;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Enrolment;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Lot;
import io.admatch.core.internal.ledger.Terms;
import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.policy.Rule;
import io.admatch.core.internal.policy.RuleKind;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes each impression of an instance past the optimum and the rule, and into the ledger. */
public final class Engine {
  private final InstanceState state;
  private final Ledger ledger;
  private final Rule rule;

  public Engine(InstanceState state, RuleKind kind, @Nullable TrafficCurve previous) {
    this.state = state;
    this.ledger = state.ledger();
    this.rule = kind.factory().create(state, previous);
  }

  /** Takes in the roster with which the period begins. */
  public void open(List<Terms> roster) {
    updateRoster(roster);
    ledger.rosterChanged = Enrolment.hasPartialFlight(ledger);
  }

  public void updateRoster(List<Terms> roster) {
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

  /** Takes in an impression, which must be {@link #decide decided} next. */
  public Lot lot(
      long timestamp,
      double weight,
      double price,
      Map<String, List<String>> tags,
      @Nullable Map<String, Double> candidates) {
    hasAdvertisersAt(timestamp);
    Lot lot = ledger.lot(timestamp, weight + 0.0, price + 0.0, tags, candidates);
    state.optimum().observe(lot.match);
    return lot;
  }

  /** Returns the account to {@link #assign} the impression to, or passes it and returns null. */
  public @Nullable Account decide(Lot lot) {
    boolean worthless = lot.isUniform() && lot.match.weight == 0;
    Account account = worthless || ledger.eligible().length == 0 ? null : rule.choose(lot);
    if (account != null && account.gainsFrom(lot)) {
      return account;
    }
    ledger.exchangeValue += lot.match.price;
    return null;
  }

  public void assign(Account account, Lot lot, byte[] impressionId) {
    ledger.assign(account, lot, impressionId);
    rule.assigned(account, lot.key(account));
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

package io.admatch.core.internal.engine;

import io.admatch.core.internal.forecast.TrafficCurve;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Bid;
import io.admatch.core.internal.ledger.Enrolment;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Terms;
import io.admatch.core.internal.policy.Rule;
import io.admatch.core.internal.policy.RuleKind;
import io.admatch.core.internal.policy.Workspace;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes each impression of an instance past the optimum and the rule, and into the ledger. */
public final class Engine {
  private final Workspace workspace;
  private final Ledger ledger;
  private final Rule rule;

  public Engine(Workspace workspace, RuleKind kind, @Nullable TrafficCurve previous) {
    this.workspace = workspace;
    this.ledger = workspace.ledger();
    this.rule = kind.factory().create(workspace, previous);
  }

  /** Takes in the roster with which the period begins. */
  public void open(List<Terms> roster) {
    updateRoster(roster);
    ledger.rosterChanged = Enrolment.hasPartialFlight(ledger);
  }

  public void updateRoster(List<Terms> roster) {
    int known = ledger.accounts().size();
    ledger.rosterChanged |= Enrolment.enrol(ledger, roster);
    workspace.optimum().rosterUpdated(known, Enrolment.foreseeableSlots(ledger, roster));
  }

  public boolean hasAdvertisersAt(long timestamp) {
    if (ledger.moveTo(timestamp)) {
      rule.eligibilityChanged();
    }
    return ledger.eligible().length > 0;
  }

  /** Takes in an impression, which must be {@link #decide decided} next. */
  public Bid bid(
      long timestamp,
      double weight,
      double price,
      Map<String, List<String>> tags,
      @Nullable Map<String, Double> candidates) {
    hasAdvertisersAt(timestamp);
    Bid bid = ledger.bid(timestamp, weight + 0.0, price + 0.0, tags, candidates);
    workspace.optimum().observe(bid.match);
    return bid;
  }

  /** Returns the account to {@link #assign} the impression to, or passes it and returns null. */
  public @Nullable Account decide(Bid bid) {
    boolean worthless = bid.isUniform() && bid.match.weight == 0;
    Account account = worthless || ledger.eligible().length == 0 ? null : rule.choose(bid);
    if (account != null && account.gainsFrom(bid)) {
      return account;
    }
    ledger.exchangeValue += bid.match.price;
    return null;
  }

  public void assign(Account account, Bid bid, byte[] impressionId) {
    ledger.assign(account, bid, impressionId);
    rule.assigned(account, bid.key(account));
  }

  public Workspace workspace() {
    return workspace;
  }

  public Ledger ledger() {
    return ledger;
  }

  public Rule rule() {
    return rule;
  }
}

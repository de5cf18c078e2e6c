package io.admatch.core;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names the advertiser with the largest positive v × (w − β) (Feldman et al. 2009). */
final class ExponentialRule implements Rule {
  private final Ledger ledger;

  /** By account number. Built from the holdings, so nothing here needs saving. */
  private final List<Beta> betas = new ArrayList<>();

  private Thresholds thresholds = new Thresholds(new Account[0], account -> 0);

  ExponentialRule(Ledger ledger) {
    this.ledger = ledger;
  }

  @Override
  public @Nullable Account choose(double weight, long timestamp) {
    int position = thresholds.best(weight);
    return position < 0 ? null : ledger.eligible()[position];
  }

  @Override
  public void assigned(Account account, double weight) {
    Beta beta = betaOf(account);
    beta.hold(weight);
    thresholds.set(account.position, beta.value());
  }

  @Override
  public void eligibilityChanged() {
    thresholds = new Thresholds(ledger.eligible(), account -> betaOf(account).value());
  }

  /** v × (w − β) for an eligible account. */
  double margin(Account account, double weight) {
    return thresholds.margin(account.position, weight);
  }

  Beta betaOf(Account account) {
    while (betas.size() <= account.number) {
      betas.add(new Beta(ledger.account(betas.size())));
    }
    return betas.get(account.number);
  }
}

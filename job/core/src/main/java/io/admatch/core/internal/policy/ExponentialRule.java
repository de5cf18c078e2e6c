package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Lot;
import io.admatch.core.internal.ledger.Thresholds;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Names the advertiser with the largest worth − β, if that beats the price (Feldman et al. 2009).
 */
public final class ExponentialRule implements Rule {

  private final Ledger ledger;

  /** By account number. Built from the holdings, so nothing here needs saving. */
  private @Nullable Beta[] betas = {};

  private final Thresholds thresholds;

  ExponentialRule(Ledger ledger) {
    this.ledger = ledger;
    this.thresholds = new Thresholds(ledger.accounts(), this::beta);
  }

  @Override
  public @Nullable Account choose(Lot lot) {
    return thresholds.upToDate().best(lot);
  }

  @Override
  public void assigned(Account account, double key) {
    Beta beta = existing(account);
    if (beta == null) {
      beta = betaOf(account);
    } else {
      beta.hold(key);
    }
    thresholds.set(account.number, beta.value());
  }

  /** For a caller that tells of an assignment without having had this rule choose. */
  void catchUp() {
    thresholds.upToDate();
  }

  @Override
  public double slotPrice(Account account) {
    return account.worthOf(beta(account));
  }

  /** Worth − β for an eligible account. */
  double margin(Account account, Lot lot) {
    return thresholds.margin(account.number, lot.keyFor(account));
  }

  /** An eligible account's β as of its last assignment that this rule has been told of. */
  double threshold(Account account) {
    return thresholds.get(account.number);
  }

  private double beta(Account account) {
    return account.credited() == 0 ? 0 : betaOf(account).value();
  }

  private @Nullable Beta existing(Account account) {
    return account.number < betas.length ? betas[account.number] : null;
  }

  Beta betaOf(Account account) {
    Beta beta = existing(account);
    if (beta == null) {
      if (betas.length <= account.number) {
        betas =
            Arrays.copyOf(
                betas, Math.max(ledger.accounts().size(), betas.length + betas.length / 2));
      }
      beta = new Beta(account);
      betas[account.number] = beta;
    }
    return beta;
  }
}

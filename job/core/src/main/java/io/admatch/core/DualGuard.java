package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * Keeps value ≥ 0.5664 × optimum after every impression, whatever the advice.
 *
 * <p>Let D = Σ v·n·β over advertisers, plus each impression's largest positive v × (w − β) on
 * arrival. As β never falls, D is a feasible dual, so D ≥ optimum. An advised step is taken only if
 * value ≥ 0.5664·D holds after it. The fallback, the exponential rule's step, adds at least 0.5781
 * to the value for each 1 that it adds to D, so it keeps that true as well.
 */
final class DualGuard {
  static final double GUARANTEE = 0.5664;

  /** Below this capacity the exponential rule's step is too weak to fall back on. */
  static final int SMALLEST_CAPACITY = 3;

  /** A hair above the guarantee, so that rounding cannot take the value below it. */
  private static final double REQUIRED = GUARANTEE + 1e-9;

  private final Ledger ledger;
  private final ExponentialRule exponential;

  double dual;

  DualGuard(Ledger ledger, ExponentialRule exponential) {
    this.ledger = ledger;
    this.exponential = exponential;
  }

  /** Returns the advised account if that is safe, else the exponential rule's choice. */
  @Nullable Account vet(@Nullable Account advised, double weight, long timestamp) {
    Account fallback = exponential.choose(weight, timestamp);
    if (fallback != null) {
      dual += exponential.margin(fallback, weight);
    }
    return isSafe(advised, weight) ? advised : fallback;
  }

  private boolean isSafe(@Nullable Account advised, double weight) {
    if (advised == null || weight <= advised.floor()) {
      return ledger.value >= REQUIRED * dual;
    }
    double value = ledger.value + advised.valuePerClick * (weight - advised.floor());
    double affordableRise = (value / REQUIRED - dual) / advised.valuePerClick;
    Beta beta = exponential.betaOf(advised);
    return beta.greatestRiseIfHeld(weight) <= affordableRise
        || beta.riseIfHeld(weight) <= affordableRise;
  }

  void assigned(Account account, double weight) {
    Beta beta = exponential.betaOf(account);
    double before = beta.value();
    exponential.assigned(account, weight);
    dual += account.valuePerClick * account.capacity * (beta.value() - before);
  }
}

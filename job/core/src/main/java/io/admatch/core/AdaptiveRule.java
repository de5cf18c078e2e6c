package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * Follows advice as far as the guarantee allows. Where every capacity is at least 3, {@link
 * DualGuard} vets each step. Otherwise doubling decides first and the advice gets only what it
 * would pass, which can only add to each advertiser's holdings.
 */
final class AdaptiveRule implements Rule {
  private final Ledger ledger;
  private final Advice advice;
  private final DoublingRule doubling;
  private final ExponentialRule exponential;
  private final DualGuard guard;
  private final Advice.HoldingCounter holdings;
  private boolean guardedByDoubling;

  AdaptiveRule(Ledger ledger, Advice advice, DoublingRule doubling) {
    this.ledger = ledger;
    this.advice = advice;
    this.doubling = doubling;
    this.exponential = new ExponentialRule(ledger);
    this.guard = new DualGuard(ledger, exponential);
    this.holdings = (account, weight) -> exponential.betaOf(account).countAbove(weight);
  }

  @Override
  public @Nullable Account choose(double weight, long timestamp) {
    Account advised = advice.advise(weight, timestamp, ledger, holdings);
    if (!guardedByDoubling) {
      return guard.vet(advised, weight, timestamp);
    }
    Account named = doubling.choose(weight, timestamp);
    return named != null && weight > named.floor() ? named : advised;
  }

  @Override
  public void assigned(Account account, double weight) {
    guard.assigned(account, weight);
  }

  @Override
  public void eligibilityChanged() {
    guardedByDoubling =
        ledger.accounts().stream()
            .anyMatch(account -> account.capacity < DualGuard.SMALLEST_CAPACITY);
    if (guardedByDoubling) {
      doubling.eligibilityChanged();
    }
    exponential.eligibilityChanged();
    advice.eligibilityChanged(ledger.eligible());
  }

  @Override
  public DoublingRule machines() {
    return doubling;
  }

  @Override
  public @Nullable TrafficHistory history() {
    return advice.history();
  }

  @Override
  public void writeSummary(ByteWriter out) {
    out.real(guard.dual);
    advice.write(out);
  }

  @Override
  public void readSummary(ByteReader in) {
    guard.dual = in.real();
    advice.read(in);
  }
}

package io.admatch.core;

import org.jspecify.annotations.Nullable;

/** Names the advertiser with the largest immediate gain, v × (w − floor). */
final class GreedyRule implements Rule {
  private final Ledger ledger;

  GreedyRule(Ledger ledger) {
    this.ledger = ledger;
  }

  @Override
  public @Nullable Account choose(double weight, long timestamp) {
    int position = ledger.floors().best(weight);
    return position < 0 ? null : ledger.eligible()[position];
  }
}

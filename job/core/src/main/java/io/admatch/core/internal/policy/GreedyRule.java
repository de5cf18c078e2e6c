package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import org.jspecify.annotations.Nullable;

/** Names the advertiser with the largest immediate gain, worth − floor. */
public final class GreedyRule implements Rule {

  private final Ledger ledger;

  GreedyRule(Ledger ledger) {
    this.ledger = ledger;
  }

  @Override
  public @Nullable Order choose(CurrentImpression impression) {
    return ledger.floors().best(impression);
  }
}

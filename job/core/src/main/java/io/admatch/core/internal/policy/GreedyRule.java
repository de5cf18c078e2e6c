package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import org.jspecify.annotations.Nullable;

/** The {@code greedy} policy, which names the order with the largest gain, worth − floor. */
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

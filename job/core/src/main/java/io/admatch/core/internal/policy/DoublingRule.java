package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Lot;
import io.admatch.core.internal.machines.MachinePark;
import io.admatch.core.internal.machines.MinTree;
import org.jspecify.annotations.Nullable;

/**
 * The randomized doubling algorithm (Charikar, Henzinger and Nguyen, section 3), in O(log slots).
 *
 * <p>Each slot is a machine whose random offset x cuts the weights into intervals (c^(k+x),
 * c^(k+1+x)]. An impression goes to the fastest machine that is empty or in a lower interval. That
 * is the first machine whose upper end is below the weight, which a tree of minima finds.
 */
public final class DoublingRule implements Rule {

  /** Keeps worth over a tiny value per click finite. */
  private static final double LARGEST_SIZE = 1e200;

  private final Ledger ledger;
  private final MachinePark park;

  /** The lowest upper end of each eligible account, fastest first. */
  private MinTree lowestEnds = new MinTree();

  DoublingRule(InstanceState state) {
    this.ledger = state.ledger();
    this.park = state.machines();
  }

  @Override
  public @Nullable Account choose(Lot lot) {
    for (Account account = fastestAccepting(lot);
        account != null;
        account = fastestAccepting(lot)) {
      boolean accepted = park.accept(account, size(lot, account));
      lowestEnds.set(account.position, park.lowestEnd(account));
      if (accepted) {
        return account;
      }
    }
    return null;
  }

  private @Nullable Account fastestAccepting(Lot lot) {
    if (lot.isUniform()) {
      int position = lowestEnds.firstBelow(lot.match.weight);
      return position < 0 ? null : ledger.eligible()[position];
    }
    for (Account account : ledger.eligible()) {
      if (size(lot, account) > lowestEnds.get(account.position)) {
        return account;
      }
    }
    return null;
  }

  /** The paper's job size: the weight, or in general the worth over the machine's speed. */
  private static double size(Lot lot, Account account) {
    boolean mixed = account.contractCpm > 0 && account.valuePerClick > 0;
    return mixed
        ? Math.min(lot.key(account) / account.valuePerClick, LARGEST_SIZE)
        : lot.key(account);
  }

  @Override
  public void eligibilityChanged() {
    lowestEnds = new MinTree();
    for (Account account : ledger.eligible()) {
      lowestEnds.set(account.position, park.lowestEnd(account));
    }
  }
}

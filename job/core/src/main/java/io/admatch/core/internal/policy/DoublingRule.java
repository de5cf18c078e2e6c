package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Bid;
import io.admatch.core.internal.ledger.Ledger;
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
  public static final RuleKind KIND =
      new RuleKind(
          (workspace, previous) -> new DoublingRule(workspace),
          (base, capacity) -> Guarantees.doubling(base),
          Integer.MAX_VALUE,
          false);

  /** Keeps worth over a tiny value per click finite. */
  private static final double LARGEST_SIZE = 1e200;

  private final Ledger ledger;
  private final MachinePark park;

  /** The lowest upper end of each eligible account, fastest first. */
  private MinTree lowestEnds = new MinTree();

  DoublingRule(Workspace workspace) {
    this.ledger = workspace.ledger();
    this.park = workspace.machines();
  }

  @Override
  public @Nullable Account choose(Bid bid) {
    for (Account account = fastestAccepting(bid);
        account != null;
        account = fastestAccepting(bid)) {
      boolean accepted = park.accept(account, size(bid, account));
      lowestEnds.set(account.position, park.lowestEnd(account));
      if (accepted) {
        return account;
      }
    }
    return null;
  }

  private @Nullable Account fastestAccepting(Bid bid) {
    if (bid.isUniform()) {
      int position = lowestEnds.firstBelow(bid.match.weight);
      return position < 0 ? null : ledger.eligible()[position];
    }
    for (Account account : ledger.eligible()) {
      if (size(bid, account) > lowestEnds.get(account.position)) {
        return account;
      }
    }
    return null;
  }

  /** The paper's job size: the weight, or in general the worth over the machine's speed. */
  private static double size(Bid bid, Account account) {
    boolean mixed = account.contractCpm > 0 && account.valuePerClick > 0;
    return mixed
        ? Math.min(bid.key(account) / account.valuePerClick, LARGEST_SIZE)
        : bid.key(account);
  }

  @Override
  public void eligibilityChanged() {
    lowestEnds = new MinTree();
    for (Account account : ledger.eligible()) {
      lowestEnds.set(account.position, park.lowestEnd(account));
    }
  }
}

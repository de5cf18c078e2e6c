package io.admatch.core;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The randomized doubling algorithm (Charikar, Henzinger and Nguyen, section 3), in O(log slots).
 *
 * <p>Each slot is a machine whose random offset x cuts the weights into intervals (c^(k+x),
 * c^(k+1+x)]. An impression goes to the fastest machine that is empty or in a lower interval. That
 * is the first machine whose upper end is below the weight, which a tree of minima finds.
 */
final class DoublingRule implements Rule {
  private final Instance instance;
  private final long seed;
  private final Intervals intervals;
  private final Ledger ledger;
  private final Journal journal;

  /** By account number. */
  private final List<Machines> machines = new ArrayList<>();

  /** The lowest upper end of each eligible account, fastest first. */
  private MinTree lowestEnds = new MinTree();

  DoublingRule(Instance instance, Strategy strategy, Ledger ledger, Journal journal) {
    this.instance = instance;
    this.seed = strategy.seed();
    this.intervals = new Intervals(strategy.base());
    this.ledger = ledger;
    this.journal = journal;
  }

  @Override
  public @Nullable Account choose(double weight, long timestamp) {
    int position = lowestEnds.firstBelow(weight);
    if (position < 0) {
      return null;
    }
    Account account = ledger.eligible()[position];
    Machines slots = machinesOf(account);
    int slot = slots.firstAccepting(weight);
    double upperEnd = intervals.upperEnd(weight, slots.offset(slot));
    slots.move(slot, upperEnd);
    lowestEnds.set(position, slots.lowestEnd());
    journal.interval(account.number, slot, upperEnd);
    return account;
  }

  @Override
  public void eligibilityChanged() {
    lowestEnds = new MinTree();
    for (Account account : ledger.eligible()) {
      lowestEnds.set(lowestEnds.size(), machinesOf(account).lowestEnd());
    }
  }

  @Override
  public DoublingRule machines() {
    return this;
  }

  Machines machinesOf(Account account) {
    while (machines.size() <= account.number) {
      Account next = ledger.account(machines.size());
      machines.add(new Machines(next.capacity, Offsets.stream(seed, instance, next.id)));
    }
    return machines.get(account.number);
  }
}

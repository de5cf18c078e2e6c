package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.Account;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The machines of all accounts of an instance. An account has none until it first accepts. */
public final class MachinePark {
  /** Hears of each move. */
  public interface Listener {
    void moved(Account account, int slot, double upperEnd);
  }

  private final Intervals intervals;
  private final long seed;
  private final String segment;
  private final long periodStart;
  private Listener listener = (account, slot, upperEnd) -> {};

  /** By account number. */
  private @Nullable Machines[] machines = {};

  /**
   * By account number, how many machines of a flat account are in use. All its impressions have one
   * size, so a machine accepts only while it is empty.
   */
  private int[] flatInUse = {};

  public MachinePark(double base, long seed, String segment, long periodStart) {
    this.intervals = new Intervals(base);
    this.seed = seed;
    this.segment = segment;
    this.periodStart = periodStart;
  }

  public void listen(Listener listener) {
    this.listener = listener;
  }

  private Machines of(Account account) {
    Machines found = inUse(account);
    if (found == null) {
      if (machines.length <= account.number) {
        machines = Arrays.copyOf(machines, Math.max(account.number + 1, 2 * machines.length));
      }
      found =
          new Machines(account.capacity(), Offsets.stream(seed, segment, periodStart, account.id));
      machines[account.number] = found;
    }
    return found;
  }

  /** An account's machines, or null if all are empty. */
  public @Nullable Machines inUse(Account account) {
    return account.number < machines.length ? machines[account.number] : null;
  }

  /** Some machine of the account accepts exactly the sizes above this. */
  public double lowestEnd(Account account) {
    if (account.isFlat()) {
      return flatInUse(account) < account.capacity() ? 0 : Double.POSITIVE_INFINITY;
    }
    Machines found = inUse(account);
    return found == null ? 0 : found.lowestEnd();
  }

  /**
   * Moves the account's first machine that is empty or in a lower interval to the interval of a
   * size.
   *
   * @param size above the account's {@link #lowestEnd}
   * @return false if that end was an estimate, and the size is not above the exact one
   */
  public boolean accept(Account account, double size) {
    if (account.isFlat()) {
      setFlatInUse(account, flatInUse(account) + 1);
      return true;
    }
    Machines own = of(account);
    int slot = own.firstAccepting(size);
    if (slot < own.inUse() && Intervals.isCloseCall(size, own.upperEnd(slot))) {
      move(account, slot, intervals.exact(own.upperEnd(slot), own.offset(slot)));
      if (size <= own.upperEnd(slot)) {
        return false;
      }
    }
    move(account, slot, intervals.upperEnd(size, own.offset(slot)));
    return true;
  }

  public int flatInUse(Account account) {
    return account.number < flatInUse.length ? flatInUse[account.number] : 0;
  }

  public void setFlatInUse(Account account, int count) {
    if (count != flatInUse(account)) {
      if (flatInUse.length <= account.number) {
        flatInUse = Arrays.copyOf(flatInUse, Math.max(account.number + 1, 2 * flatInUse.length));
      }
      flatInUse[account.number] = count;
    }
  }

  public void move(Account account, int slot, double upperEnd) {
    of(account).move(slot, upperEnd);
    listener.moved(account, slot, upperEnd);
  }
}

package io.admatch.core.internal.optimum;

import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.bytes.ByteWriter;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Accounts;
import io.admatch.core.internal.ledger.Gains;
import io.admatch.core.internal.ledger.Lot;
import io.admatch.core.internal.ledger.Match;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the best allocation in hindsight gains over selling everything on the exchange. It starts
 * with the cheapest method that is exact, and moves on when the input calls for more.
 */
public final class Optimum {
  /** Above this, the work and memory of a {@link Transport}, which are quadratic, are too much. */
  public static final int MOST_EXACT_ACCOUNTS = 1000;

  /** How the optimum is found. Saved state holds these names. */
  public enum Method {
    /** A {@link SortedPairing}. Needs plain input. */
    SORTED,
    /** Exact for any input. */
    TRANSPORT,
    /** An upper bound: as many impressions as there are slots, each at its best gain. */
    BOUND
  }

  /** Hears of all that changes the optimum. */
  public interface Listener {
    /** A weight or gain has been added to the heaviest. */
    default void kept(double number) {}

    /** From now on, so many of the heaviest are kept. */
    default void widened(long limit) {}

    /** An impression has set off a chain in the transport. */
    default void shifted(Match arrival, int[] chain) {}

    /** What was heard so far no longer leads to the present state. */
    default void reshaped() {}
  }

  private static final Listener NOBODY = new Listener() {};

  private final Accounts accounts;
  private Listener listener = NOBODY;
  private Method method = Method.SORTED;
  private Heaviest heaviest = new Heaviest();
  private @Nullable Transport transport;
  private boolean omitted;

  public Optimum(Accounts accounts) {
    this.accounts = accounts;
  }

  public void listen(Listener listener) {
    this.listener = listener;
  }

  /** From now on, takes no notice of impressions. */
  public void omit() {
    omitted = true;
  }

  public void observe(Lot lot) {
    if (omitted) {
      return;
    }
    if (method == Method.SORTED && lot.price == 0 && lot.matchesAll()) {
      keep(lot.weight);
      return;
    }
    if (method == Method.SORTED) {
      leaveSorted(accounts.size());
    } else if (transport != null && hasJoiners(transport)) {
      admitJoiners(transport);
    }
    observe(lot.match());
  }

  private void observe(Match match) {
    if (transport == null) {
      keep(
          new Gains(accounts.rates(), accounts.size())
              .of(match)
              .surplus(new double[accounts.size()]));
      return;
    }
    int[] chain = transport.offer(match);
    if (chain != null) {
      listener.shifted(match, chain);
    }
  }

  private void keep(double number) {
    if (heaviest.add(number)) {
      listener.kept(number);
    }
  }

  /**
   * Takes in a change of the roster.
   *
   * @param known how many accounts there were before it
   */
  public void rosterUpdated(int known, long foreseeableSlots) {
    if (heaviest.keepAtLeast(foreseeableSlots)) {
      listener.widened(foreseeableSlots);
    }
    if (method == Method.SORTED && !accounts.arePlain()) {
      leaveSorted(known);
    }
  }

  /**
   * Joiners come in crowds, so they wait for the next impression. Nothing else may admit them, or
   * windows and checkpoints would change the result.
   */
  private boolean hasJoiners(Transport current) {
    return current.accounts() < accounts.size();
  }

  private void admitJoiners(Transport current) {
    if (accounts.size() > MOST_EXACT_ACCOUNTS) {
      startAfresh(Method.BOUND, current.accounts());
    } else {
      listener.reshaped();
      transport = current.withJoiners();
    }
  }

  private void leaveSorted(int known) {
    startAfresh(accounts.size() > MOST_EXACT_ACCOUNTS ? Method.BOUND : Method.TRANSPORT, known);
  }

  /** What was dropped stays dropped, so the impressions that are kept stand for all so far. */
  private void startAfresh(Method next, int known) {
    List<Match> kept = new ArrayList<>();
    Match.Joiners joiners = new Match.Joiners(accounts, known);
    forEachKept(match -> kept.add(match.afterJoins(joiners)));
    long slots = heaviest.limit();
    heaviest = new Heaviest();
    heaviest.keepAtLeast(slots);
    listener.reshaped();
    adopt(next, accounts.size());
    kept.forEach(this::observe);
  }

  /** Takes up a method, with an empty transport of the first accounts if it has one. */
  public void adopt(Method next, int count) {
    method = next;
    transport = next == Method.TRANSPORT ? new Transport(accounts, count) : null;
  }

  private void forEachKept(Consumer<Match> action) {
    if (transport != null) {
      transport.forEach((account, serial, match) -> action.accept(match));
    } else {
      heaviest.forEach(weight -> action.accept(new Match(weight, 0, null, null)));
    }
  }

  public double gain() {
    if (transport != null) {
      boolean joinersGain =
          accounts.size() <= MOST_EXACT_ACCOUNTS
              && new Match.Joiners(accounts, transport.accounts()).wantThePast();
      return (joinersGain ? transport.withJoiners() : transport).gain();
    }
    return method == Method.BOUND
        ? heaviest.sumOfGreatest(accounts.slots())
        : SortedPairing.value(accounts.ranked(), heaviest);
  }

  /**
   * The dual's value at slot prices that are at least the given ones and at least the optimum's
   * own. No impression that was dropped gains anything at those, so the kept ones are enough.
   *
   * @return an upper bound on {@link #gain}, which is infinite if there are no slot prices
   */
  public double dualAbove(ToDoubleFunction<Account> leastPrice) {
    if (method == Method.BOUND) {
      return Double.POSITIVE_INFINITY;
    }
    double[] prices =
        transport != null ? transport.prices() : SortedPairing.slotPrices(accounts, heaviest);
    double[] dual = {0};
    for (Account account : accounts.all()) {
      prices[account.number] = Math.max(prices[account.number], leastPrice.applyAsDouble(account));
      dual[0] += account.capacity * prices[account.number];
    }
    Gains gains = new Gains(accounts.rates(), accounts.size());
    forEachKept(match -> dual[0] += gains.of(match).surplus(prices));
    return dual[0];
  }

  public Method method() {
    return method;
  }

  public Heaviest heaviest() {
    return heaviest;
  }

  public @Nullable Transport transport() {
    return transport;
  }

  /** How many impressions it keeps. */
  public int size() {
    return transport != null ? transport.size() : heaviest.size();
  }

  /** Writes what is not in the journal: of a transport, its gain and slot prices. */
  public void write(ByteWriter out) {
    if (transport != null) {
      out.real(transport.gain()).reals(transport.prices());
    }
  }

  /** Call this once the journal has been applied. */
  public void read(ByteReader in) {
    if (transport != null) {
      transport.resume(in.real(), transport.nextSerial(), in.reals());
    }
  }
}

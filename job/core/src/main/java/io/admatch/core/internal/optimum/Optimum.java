package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Match;
import io.admatch.core.internal.ledger.Rates;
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

    /** An impression has changed the transport. */
    default void transported(Match match) {}

    /** What was heard so far no longer leads to the present state. */
    default void reshaped() {}
  }

  private static final Listener NOBODY = new Listener() {};

  private final Ledger ledger;
  private Listener listener = NOBODY;
  private Method method = Method.SORTED;
  private Heaviest heaviest = new Heaviest();
  private @Nullable Transport transport;
  private boolean omitted;

  public Optimum(Ledger ledger) {
    this.ledger = ledger;
  }

  public void listen(Listener listener) {
    this.listener = listener;
  }

  /** From now on, takes no notice of impressions. */
  public void omit() {
    omitted = true;
  }

  public void observe(Match match) {
    if (omitted) {
      return;
    }
    if (transport != null && hasJoiners(transport)) {
      startAfresh(transport.accounts());
    }
    if (method == Method.SORTED && (match.price > 0 || match.accounts != null)) {
      startAfresh(ledger.accounts().size());
    }
    if (transport != null) {
      if (transport.offer(match)) {
        listener.transported(match);
      }
    } else {
      double number = method == Method.SORTED ? match.weight : bestGain(match);
      if (heaviest.add(number)) {
        listener.kept(number);
      }
    }
  }

  private double bestGain(Match match) {
    Rates rates = ledger.rates();
    double best = 0;
    for (int number = 0; number < rates.size(); number++) {
      best = Math.max(best, rates.gain(match, number));
    }
    return best;
  }

  /**
   * Takes in a change of the roster.
   *
   * @param known how many accounts there were before it
   */
  public void rosterUpdated(int known, long foreseeableSlots) {
    if (heaviest.keepAtLeast(foreseeableSlots)) {
      listener.reshaped();
    }
    if (method == Method.SORTED && !ledger.isPlain()) {
      startAfresh(known);
    }
  }

  /**
   * Joiners come in crowds and each would need a new transport, so they wait for the next
   * impression. Nothing else may admit them, or windows and checkpoints would change the result.
   */
  private boolean hasJoiners(Transport current) {
    return current.accounts() < ledger.accounts().size();
  }

  /** What was dropped stays dropped, so the impressions that are kept stand for all so far. */
  private void startAfresh(int known) {
    List<Match> kept = new ArrayList<>();
    forEachKept(
        match ->
            kept.add(
                known == ledger.accounts().size()
                    ? match
                    : match.afterJoins(ledger.accounts(), known)));
    long slots = heaviest.limit();
    heaviest = new Heaviest();
    heaviest.keepAtLeast(slots);
    listener.reshaped();
    int accounts = ledger.accounts().size();
    adopt(accounts > MOST_EXACT_ACCOUNTS ? Method.BOUND : Method.TRANSPORT, accounts);
    kept.forEach(this::observe);
  }

  /** Takes up a method, with an empty transport of the first accounts if it has one. */
  public void adopt(Method next, int accounts) {
    method = next;
    List<Account> first = ledger.accounts().subList(0, accounts);
    transport = next == Method.TRANSPORT ? new Transport(new Rates(first), first) : null;
  }

  private void forEachKept(Consumer<Match> action) {
    if (transport != null) {
      transport.forEach((account, serial, match) -> action.accept(match));
    } else {
      heaviest.forEach(weight -> action.accept(new Match(weight, 0, null, null)));
    }
  }

  public double gain() {
    if (transport != null && hasJoiners(transport)) {
      Optimum trial = new Optimum(ledger);
      trial.transport = transport;
      trial.heaviest.keepAtLeast(heaviest.limit());
      trial.startAfresh(transport.accounts());
      return trial.gain();
    }
    if (transport != null) {
      return transport.gain();
    }
    return method == Method.BOUND
        ? heaviest.sumOfGreatest(SortedPairing.slotsOf(ledger.accounts()))
        : SortedPairing.value(ledger.ranked(), heaviest);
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
        transport != null
            ? transport.prices()
            : SortedPairing.slotPrices(ledger.ranked(), heaviest);
    double[] dual = {0};
    for (Account account : ledger.accounts()) {
      prices[account.number] = Math.max(prices[account.number], leastPrice.applyAsDouble(account));
      dual[0] += account.capacity * prices[account.number];
    }
    double[] gains = new double[prices.length];
    forEachKept(
        match -> {
          ledger.rates().gains(match, gains);
          double surplus = 0;
          for (int number = 0; number < prices.length; number++) {
            surplus = Math.max(surplus, gains[number] - prices[number]);
          }
          dual[0] += surplus;
        });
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
}

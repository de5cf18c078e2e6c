package io.admatch.core.internal.optimum;

import static java.util.Objects.requireNonNull;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.GainsByOrder;
import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Orders;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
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
  /**
   * Above this, the work and memory of a {@link ExactAllocation}, which are quadratic, are too
   * much.
   */
  public static final int MOST_EXACT_ORDERS = 1000;

  /** What the user may ask for, where the input is not plain. Saved state holds these names. */
  public enum Choice {
    EXACT,
    ESTIMATE
  }

  /** How the optimum is found. Saved state holds these names. */
  public enum Method {
    /** A {@link SortedPairing}. Needs plain input. */
    SORTED,
    /** Exact for any input. */
    TRANSPORT,
    /** An {@link OptimumEstimate}. */
    ESTIMATE,
    /**
     * Only for a period that format 2 saved with it. An upper bound: as many impressions as there
     * are slots, each at its best gain.
     */
    BOUND
  }

  /** Hears of all that changes the optimum. */
  public interface Listener extends OptimumEstimate.Listener {
    /** A weight or gain has been added to the heaviest. */
    default void kept(double number) {}

    /** From now on, so many of the heaviest are kept. */
    default void widened(long limit) {}

    /** An impression has set off a chain in the transport. */
    default void shifted(MatchedImpression arrival, int[] chain) {}

    /** What was heard so far no longer leads to the present state. */
    default void reshaped() {}
  }

  private static final Listener NOBODY = new Listener() {};

  private final Orders orders;
  private Listener listener = NOBODY;
  private Method method = Method.SORTED;
  private HeaviestWeights heaviest = new HeaviestWeights();
  private @Nullable ExactAllocation transport;
  private @Nullable OptimumEstimate estimate;
  private @Nullable Choice choice;
  private boolean omitted;

  /** For the bound. */
  private @Nullable GainsByOrder gains;

  public Optimum(Orders orders) {
    this.orders = orders;
  }

  public void listen(Listener listener) {
    this.listener = listener;
  }

  /** Call this before the roster comes in. */
  public void choose(@Nullable Choice chosen) {
    choice = chosen;
  }

  /** Call this once the first roster is in, and before {@link #rosterUpdated}. */
  public void estimateIfReserved() {
    choice = choice == null && orders.haveReservations() ? Choice.ESTIMATE : choice;
  }

  /** From now on, takes no notice of impressions. */
  public void omit() {
    omitted = true;
  }

  public void observe(CurrentImpression impression) {
    if (omitted) {
      return;
    }
    if (method == Method.SORTED && impression.price == 0 && impression.matchesAll()) {
      keep(impression.weight);
      return;
    }
    if (method == Method.SORTED) {
      leaveSorted(orders.size());
    } else if (transport != null && hasJoiners(transport)) {
      admitJoiners(transport);
    }
    if (estimate != null) {
      estimate.observe(impression, listener);
    } else if (transport != null) {
      offer(impression.match(), transport);
    } else {
      gains =
          gains == null || gains.orders() < orders.size()
              ? new GainsByOrder(orders.rates(), orders.size())
              : gains;
      keep(gains.of(impression.match()).greatest());
    }
  }

  private void offer(MatchedImpression match, ExactAllocation to) {
    int[] chain = to.offer(match);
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
   * @param known how many orders there were before it
   */
  public void rosterUpdated(int known, long foreseeableSlots) {
    if (transport == null && estimate == null && heaviest.keepAtLeast(foreseeableSlots)) {
      listener.widened(foreseeableSlots);
    }
    if (method == Method.SORTED && !orders.arePlain()) {
      leaveSorted(known);
    }
  }

  /**
   * Joiners come in crowds, so they wait for the next impression. Nothing else may admit them, or
   * windows and checkpoints would change the result.
   */
  private boolean hasJoiners(ExactAllocation current) {
    return current.orders() < orders.size();
  }

  /** Takes in new capacities of reservations, of which this is the lowest order number. */
  public void resized(int first) {
    if (transport != null && first < transport.orders()) {
      startAfresh(orders.size() > MOST_EXACT_ORDERS ? Method.ESTIMATE : method, transport.orders());
    }
  }

  private void admitJoiners(ExactAllocation current) {
    if (orders.size() > MOST_EXACT_ORDERS) {
      startAfresh(Method.ESTIMATE, current.orders());
    } else {
      listener.reshaped();
      transport = current.withJoiners();
    }
  }

  private void leaveSorted(int known) {
    boolean estimated = choice == Choice.ESTIMATE || orders.size() > MOST_EXACT_ORDERS;
    startAfresh(estimated ? Method.ESTIMATE : Method.TRANSPORT, known);
  }

  /** What was dropped stays dropped, so the impressions that are kept stand for all so far. */
  private void startAfresh(Method next, int known) {
    List<MatchedImpression> kept = new ArrayList<>();
    forEachKept(kept::add);
    heaviest = new HeaviestWeights();
    listener.reshaped();
    adopt(next, orders.size());
    if (estimate != null) {
      estimate.startFrom(kept, known);
    } else {
      MatchedImpression.Joiners joiners = new MatchedImpression.Joiners(orders, known);
      kept.forEach(match -> offer(match.afterJoins(joiners), requireNonNull(transport)));
    }
  }

  /** Takes up a method, with an empty transport of the first orders if it has one. */
  public void adopt(Method next, int count) {
    method = next;
    transport = next == Method.TRANSPORT ? new ExactAllocation(orders, count) : null;
    estimate = next == Method.ESTIMATE ? new OptimumEstimate(orders) : null;
  }

  private void forEachKept(Consumer<MatchedImpression> action) {
    if (transport != null) {
      transport.forEach((order, serial, match) -> action.accept(match));
    } else {
      heaviest.forEach(weight -> action.accept(new MatchedImpression(weight, 0, null, null)));
    }
  }

  /** Call this as the period closes, before its last figure is asked for. */
  public void finish() {
    if (estimate != null) {
      estimate.finish();
    }
  }

  public boolean isExact() {
    return method == Method.SORTED || method == Method.TRANSPORT;
  }

  public double gain() {
    if (estimate != null) {
      return estimate.gain();
    }
    if (transport != null) {
      boolean joinersGain =
          orders.size() <= MOST_EXACT_ORDERS
              && new MatchedImpression.Joiners(orders, transport.orders()).slotsForThePast() > 0;
      return (joinersGain ? transport.withJoiners() : transport).gain();
    }
    return method == Method.BOUND
        ? heaviest.sumOfGreatest(orders.slots())
        : SortedPairing.value(orders.ranked(), heaviest);
  }

  /**
   * The dual's value at slot prices that are at least the given ones and at least the optimum's
   * own. No impression that was dropped gains anything at those, so the kept ones are enough.
   *
   * @return an upper bound on {@link #gain}, which is infinite unless that is exact
   */
  public double dualAbove(ToDoubleFunction<Order> leastPrice) {
    if (!isExact()) {
      return Double.POSITIVE_INFINITY;
    }
    double[] prices =
        transport != null ? transport.prices() : SortedPairing.slotPrices(orders, heaviest);
    double[] dual = {0};
    for (Order order : orders.all()) {
      prices[order.number] = Math.max(prices[order.number], leastPrice.applyAsDouble(order));
      dual[0] += order.capacity() * prices[order.number];
    }
    GainsByOrder gains = new GainsByOrder(orders.rates(), orders.size());
    forEachKept(match -> dual[0] += gains.of(match).surplus(prices));
    return dual[0];
  }

  public Method method() {
    return method;
  }

  public HeaviestWeights heaviest() {
    return heaviest;
  }

  public @Nullable ExactAllocation transport() {
    return transport;
  }

  public @Nullable OptimumEstimate estimate() {
    return estimate;
  }

  /** How many impressions it keeps. */
  public int size() {
    return transport != null
        ? transport.size()
        : estimate != null ? estimate.sample().rows().size() : heaviest.size();
  }

  /**
   * Writes what is not in the journal.
   *
   * <pre>
   * the choice, or nothing
   * of a transport: gain, slot prices; or the {@link OptimumEstimate#write estimate's}
   * </pre>
   */
  public void write(ByteWriter out) {
    out.text(choice == null ? "" : choice.name());
    if (transport != null) {
      out.real(transport.gain()).reals(transport.prices());
    } else if (estimate != null) {
      estimate.write(out);
    }
  }

  /** Call this once the journal has been applied. */
  public void read(ByteReader in) {
    String chosen = in.text();
    choice = chosen.isEmpty() ? null : Choice.valueOf(chosen);
    if (transport != null) {
      transport.resume(in.real(), transport.nextSerial(), in.reals());
    } else if (estimate != null) {
      estimate.read(in);
    }
  }
}

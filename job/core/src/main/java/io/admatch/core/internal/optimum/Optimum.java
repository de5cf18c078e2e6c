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
 * Tracks what the best allocation in hindsight gains over selling everything on the exchange. It
 * starts with the cheapest exact {@link Method}, and changes to another when the input needs it.
 */
public final class Optimum {
  /**
   * Above this many orders, the quadratic work and memory of an {@link ExactAllocation} are too
   * much.
   */
  public static final int MOST_EXACT_ORDERS = 1000;

  /** The user's choice of optimum for input that is not plain. Saved state holds these names. */
  public enum Choice {
    EXACT,
    ESTIMATE
  }

  /** How the optimum is found. Saved state holds these names. */
  public enum Method {
    /** A {@link SortedPairing}, which needs plain orders and no prices or candidates. */
    SORTED,
    /** An {@link ExactAllocation}, which is exact for any input. */
    TRANSPORT,
    /** An {@link OptimumEstimate}. */
    ESTIMATE,
    /**
     * An upper bound: as many impressions as there are slots, each at its best gain. Only a period
     * that was saved with this method in format 2 uses it.
     */
    BOUND
  }

  /** Is told of each change to the optimum's state, so that the change can be saved. */
  public interface Listener extends OptimumEstimate.Listener {
    /** A weight or gain has been added to the {@link HeaviestWeights}. */
    default void kept(double number) {}

    /** The limit on how many of the heaviest weights are kept has risen. */
    default void widened(long limit) {}

    /** An impression has set off a chain of moves in the {@link ExactAllocation}. */
    default void shifted(MatchedImpression arrival, int[] chain) {}

    /** The state has been rebuilt, so replaying the earlier changes no longer leads to it. */
    default void reshaped() {}
  }

  private static final Listener NO_LISTENER = new Listener() {};

  private final Orders orders;
  private Listener listener = NO_LISTENER;
  private Method method = Method.SORTED;
  private HeaviestWeights heaviest = new HeaviestWeights();
  private @Nullable ExactAllocation exactAllocation;
  private @Nullable OptimumEstimate estimate;
  private @Nullable Choice choice;
  private boolean omitted;

  /** Scratch space for {@link Method#BOUND}. */
  private @Nullable GainsByOrder gains;

  public Optimum(Orders orders) {
    this.orders = orders;
  }

  public void listen(Listener listener) {
    this.listener = listener;
  }

  /** Sets the user's choice, or null for none. Call this before the first roster comes in. */
  public void choose(@Nullable Choice chosen) {
    choice = chosen;
  }

  /**
   * Chooses the estimate if there are reservations and the user has made no choice. Call this once
   * the first roster is in, and before {@link #rosterUpdated}.
   */
  public void estimateIfReserved() {
    choice = choice == null && orders.haveReservations() ? Choice.ESTIMATE : choice;
  }

  /** Stops tracking the optimum, for a caller that does not need it. */
  public void stopTracking() {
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
    } else if (exactAllocation != null && hasJoiners(exactAllocation)) {
      admitJoiners(exactAllocation);
    }
    if (estimate != null) {
      estimate.observe(impression, listener);
    } else if (exactAllocation != null) {
      offer(impression.toMatchedImpression(), exactAllocation);
    } else {
      gains =
          gains == null || gains.orders() < orders.size()
              ? new GainsByOrder(orders.rates(), orders.size())
              : gains;
      keep(gains.of(impression.toMatchedImpression()).greatest());
    }
  }

  private void offer(MatchedImpression impression, ExactAllocation to) {
    int[] chain = to.offer(impression);
    if (chain != null) {
      listener.shifted(impression, chain);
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
    if (exactAllocation == null && estimate == null && heaviest.keepAtLeast(foreseeableSlots)) {
      listener.widened(foreseeableSlots);
    }
    if (method == Method.SORTED && !orders.arePlain()) {
      leaveSorted(known);
    }
  }

  /**
   * Whether orders have joined that the allocation does not cover yet. Orders often join many at a
   * time, so they are admitted at the next impression. Nothing else may admit them, or the timing
   * of windows and checkpoints would change the result.
   */
  private boolean hasJoiners(ExactAllocation current) {
    return current.orders() < orders.size();
  }

  /**
   * Takes in a change to the capacities of reservations.
   *
   * @param first the lowest number of an order whose capacity has changed
   */
  public void resized(int first) {
    if (exactAllocation != null && first < exactAllocation.orders()) {
      startAfresh(
          orders.size() > MOST_EXACT_ORDERS ? Method.ESTIMATE : method, exactAllocation.orders());
    }
  }

  private void admitJoiners(ExactAllocation current) {
    if (orders.size() > MOST_EXACT_ORDERS) {
      startAfresh(Method.ESTIMATE, current.orders());
    } else {
      listener.reshaped();
      exactAllocation = current.withJoiners();
    }
  }

  private void leaveSorted(int known) {
    boolean estimated = choice == Choice.ESTIMATE || orders.size() > MOST_EXACT_ORDERS;
    startAfresh(estimated ? Method.ESTIMATE : Method.TRANSPORT, known);
  }

  /**
   * Rebuilds the optimum by the given method from the impressions that are kept. Impressions that
   * were dropped cannot be recovered, so the kept ones stand for all so far.
   */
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
      kept.forEach(
          impression -> offer(impression.afterJoins(joiners), requireNonNull(exactAllocation)));
    }
  }

  /** Switches to a method, with empty state. An exact allocation covers the first count orders. */
  public void adopt(Method next, int count) {
    method = next;
    exactAllocation = next == Method.TRANSPORT ? new ExactAllocation(orders, count) : null;
    estimate = next == Method.ESTIMATE ? new OptimumEstimate(orders) : null;
  }

  private void forEachKept(Consumer<MatchedImpression> action) {
    if (exactAllocation != null) {
      exactAllocation.forEach((order, serial, impression) -> action.accept(impression));
    } else {
      heaviest.forEach(weight -> action.accept(new MatchedImpression(weight, 0, null, null)));
    }
  }

  /** Refines an estimate. Call this as the period closes, before the last call of {@link #gain}. */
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
    if (exactAllocation != null) {
      boolean joinersGain =
          orders.size() <= MOST_EXACT_ORDERS
              && new MatchedImpression.Joiners(orders, exactAllocation.orders()).untargetedSlots()
                  > 0;
      return (joinersGain ? exactAllocation.withJoiners() : exactAllocation).gain();
    }
    return method == Method.BOUND
        ? heaviest.sumOfGreatest(orders.slots())
        : SortedPairing.value(orders.ranked(), heaviest);
  }

  /**
   * The value of the dual problem at slot prices that are the greater of the given ones and the
   * optimum's own. No dropped impression gains anything at such prices, so the kept ones are
   * enough.
   *
   * @return an upper bound on {@link #gain}, or infinity if the optimum is not exact
   */
  public double dualAbove(ToDoubleFunction<Order> leastPrice) {
    if (!isExact()) {
      return Double.POSITIVE_INFINITY;
    }
    double[] prices =
        exactAllocation != null
            ? exactAllocation.prices()
            : SortedPairing.slotPrices(orders, heaviest);
    double[] dual = {0};
    for (Order order : orders.all()) {
      prices[order.number] = Math.max(prices[order.number], leastPrice.applyAsDouble(order));
      dual[0] += order.capacity() * prices[order.number];
    }
    GainsByOrder gains = new GainsByOrder(orders.rates(), orders.size());
    forEachKept(impression -> dual[0] += gains.of(impression).surplus(prices));
    return dual[0];
  }

  public Method method() {
    return method;
  }

  public HeaviestWeights heaviest() {
    return heaviest;
  }

  public @Nullable ExactAllocation exactAllocation() {
    return exactAllocation;
  }

  public @Nullable OptimumEstimate estimate() {
    return estimate;
  }

  /** How many impressions the present method keeps. */
  public int size() {
    return exactAllocation != null
        ? exactAllocation.size()
        : estimate != null ? estimate.sample().rows().size() : heaviest.size();
  }

  /**
   * Writes what is not in the journal.
   *
   * <pre>
   * the user's choice, or an empty text
   * of an exact allocation: gain, slot prices; or the {@link OptimumEstimate#write estimate's state}
   * </pre>
   */
  public void write(ByteWriter out) {
    out.text(choice == null ? "" : choice.name());
    if (exactAllocation != null) {
      out.real(exactAllocation.gain()).reals(exactAllocation.prices());
    } else if (estimate != null) {
      estimate.write(out);
    }
  }

  /** Reads what {@link #write} wrote. Call this once the journal has been applied. */
  public void read(ByteReader in) {
    String chosen = in.text();
    choice = chosen.isEmpty() ? null : Choice.valueOf(chosen);
    if (exactAllocation != null) {
      exactAllocation.resume(in.real(), exactAllocation.nextSerial(), in.reals());
    } else if (estimate != null) {
      estimate.read(in);
    }
  }
}

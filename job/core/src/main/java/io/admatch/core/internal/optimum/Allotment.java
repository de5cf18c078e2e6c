package io.admatch.core.internal.optimum;

import static java.util.Objects.requireNonNull;

import io.admatch.core.internal.ledger.GainsByOrder;
import io.admatch.core.internal.ledger.Rates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The impressions that the best allocation gives to one order. For each other order, and for the
 * exchange, it also tracks which of these impressions would lose the least gain by moving there.
 * Such a pair of orders is a <em>route</em>.
 *
 * <p>When a route's cheapest impression leaves, its loss stays as a lower bound. Most bounds are
 * never close to being used, so the true figure is found only when a search asks for it: by a scan,
 * or on a busy route from a heap.
 */
final class Allotment {
  /** Up to this many items, a scan is as quick as a heap. */
  private static final int FEW = 12;

  /** A route is busy if it is asked for again within (items / this number) arrivals. */
  private static final int BUSY_PART = 4;

  private final int order;
  private final int capacity;
  private final Rates rates;
  private final int exchange;
  private final List<KeptImpression> items = new ArrayList<>();
  private int arrivals;
  private boolean full;

  // By the number of the order moved to. These are empty until the first impression is indexed.
  private double[] losses = {};
  private @Nullable KeptImpression[] movers = {};
  private @Nullable Moves[] heaps = {};

  /** The count of arrivals when each route was last asked for. */
  private int[] askedAt = {};

  Allotment(int order, int capacity, Rates rates, int exchange) {
    this.exchange = exchange;
    this.order = order;
    this.capacity = capacity;
    this.rates = rates;
    this.full = capacity == 0;
  }

  List<KeptImpression> items() {
    return items;
  }

  boolean hasRoom() {
    return !full;
  }

  /** Whether there are so few impressions that a {@link #refresh} is always cheap. */
  boolean hasFew() {
    return items.size() <= FEW;
  }

  /** A lower bound on the loss of a move to each order, which is exact after {@link #refresh}. */
  double[] leastLosses() {
    return losses;
  }

  /** Takes an impression in. It must be {@link #index indexed} before the next search. */
  void add(KeptImpression item) {
    item.order = order;
    item.index = items.size();
    item.gain = rates.gain(item.impression, order);
    items.add(item);
    arrivals++;
    full = items.size() >= capacity;
  }

  /** Records the moves that one of this order's impressions could make. */
  void index(KeptImpression item, GainsByOrder gains) {
    if (losses.length == 0) {
      losses = new double[exchange + 1];
      movers = new KeptImpression[exchange + 1];
      heaps = new Moves[exchange + 1];
      askedAt = new int[exchange + 1];
      Arrays.fill(losses, Double.POSITIVE_INFINITY);
    }
    for (int index = 0; index < gains.size(); index++) {
      index(item, gains.number(index), item.gain - gains.gain(index));
    }
    index(item, exchange, item.gain);
  }

  private void index(KeptImpression item, int to, double loss) {
    if (loss <= losses[to] && item.movesBefore(loss, movers[to], losses[to])) {
      losses[to] = loss;
      movers[to] = item;
    }
    Moves heap = heaps[to];
    if (heap != null && loss < Double.POSITIVE_INFINITY) {
      heap.add(loss, item);
      // Drop a heap that is mostly impressions that have left. Only a refresh clears them out.
      heaps[to] = heap.size() > 2 * items.size() ? null : heap;
    }
  }

  /**
   * The index of the impression that loses least by moving to an order. Refresh the route first.
   */
  int cheapestTo(int to) {
    return requireNonNull(movers[to]).index;
  }

  KeptImpression remove(int index) {
    KeptImpression item = items.get(index);
    KeptImpression last = items.remove(items.size() - 1);
    if (last != item) {
      items.set(index, last);
      last.index = index;
    }
    item.order = -1;
    full = false;
    return item;
  }

  /** Makes the least loss of a move to an order exact, and returns whether it was only a bound. */
  boolean refresh(int to) {
    KeptImpression mover = movers[to];
    if (mover == null || mover.order == order) {
      return false;
    }
    losses[to] = Double.POSITIVE_INFINITY;
    movers[to] = null;
    Moves heap = heaps[to];
    if (heap == null) {
      boolean busy =
          !hasFew() && askedAt[to] != 0 && arrivals - askedAt[to] < items.size() / BUSY_PART;
      scan(to, busy ? new Moves(items.size()) : null);
    } else {
      while (heap.size() > 0 && heap.cheapest().order != order) {
        heap.removeCheapest();
      }
      if (heap.size() > 0) {
        losses[to] = heap.leastLoss();
        movers[to] = heap.cheapest();
      }
    }
    askedAt[to] = arrivals;
    return true;
  }

  private void scan(int to, @Nullable Moves heap) {
    heaps[to] = heap;
    for (int i = 0; i < items.size(); i++) {
      KeptImpression item = items.get(i);
      double loss = item.gain - (to == exchange ? 0 : rates.gain(item.impression, to));
      if (item.movesBefore(loss, movers[to], losses[to])) {
        losses[to] = loss;
        movers[to] = item;
      }
      if (heap != null && loss < Double.POSITIVE_INFINITY) {
        heap.add(loss, item);
      }
    }
  }
}

package io.admatch.core.internal.optimum;

import static java.util.Objects.requireNonNull;

import io.admatch.core.internal.ledger.Rates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The impressions that the best allocation gives to one account, and for each other account the one
 * that would lose least by moving there.
 *
 * <p>When that one leaves, its loss stays as a lower bound. Most bounds are never close to being
 * used, so the true figure is found only when a search asks for it: by a scan, or on a busy route
 * from a heap.
 */
final class Allotment {
  /** Up to this many items, a scan is as quick as a heap. */
  private static final int FEW = 12;

  /** A route is busy when it is asked for again before the allotment has changed by this part. */
  private static final int BUSY_PART = 4;

  private final int account;
  private final int capacity;
  private final Rates rates;
  private final List<KeptImpression> items = new ArrayList<>();
  private int arrivals;
  private boolean full;

  // By the account moved to. Empty until the first impression.
  private double[] losses = {};
  private @Nullable KeptImpression[] movers = {};
  private @Nullable Moves[] heaps = {};

  /** The count of arrivals when each route was last asked for. */
  private int[] askedAt = {};

  Allotment(int account, int capacity, Rates rates) {
    this.account = account;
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

  /** Whether a {@link #refresh} is always cheap. */
  boolean hasFew() {
    return items.size() <= FEW;
  }

  /** A lower bound on the loss of a move to each account, which is exact after {@link #refresh}. */
  double[] leastLosses() {
    return losses;
  }

  /**
   * Takes an impression in, using the array as room to work in. Its last gain is the exchange's 0.
   */
  void add(KeptImpression item, double[] gains) {
    if (losses.length == 0) {
      losses = new double[gains.length];
      movers = new KeptImpression[gains.length];
      heaps = new Moves[gains.length];
      askedAt = new int[gains.length];
      Arrays.fill(losses, Double.POSITIVE_INFINITY);
    }
    item.account = account;
    item.index = items.size();
    items.add(item);
    arrivals++;
    full = items.size() >= capacity;
    rates.gains(item.match, gains);
    for (int to = 0; to < gains.length; to++) {
      double loss = gains[account] - gains[to];
      if (loss <= losses[to] && item.movesBefore(loss, movers[to], losses[to])) {
        losses[to] = loss;
        movers[to] = item;
      }
      Moves heap = heaps[to];
      if (heap != null && loss < Double.POSITIVE_INFINITY) {
        heap.add(loss, item);
        // The moves of items that have left by other routes pile up, unless this one is in use.
        heaps[to] = heap.size() > 2 * items.size() ? null : heap;
      }
    }
  }

  /** Gives up the impression that loses least by moving to an account. The bound must be exact. */
  KeptImpression release(int to) {
    KeptImpression item = requireNonNull(movers[to]);
    KeptImpression last = items.remove(items.size() - 1);
    if (last != item) {
      items.set(item.index, last);
      last.index = item.index;
    }
    item.account = -1;
    full = false;
    return item;
  }

  /** Makes the least loss of a move exact, and returns whether it was only a bound. */
  boolean refresh(int to) {
    KeptImpression mover = movers[to];
    if (mover == null || mover.account == account) {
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
      while (heap.size() > 0 && heap.cheapest().account != account) {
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
      double loss =
          rates.gain(item.match, account) - (to == rates.size() ? 0 : rates.gain(item.match, to));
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

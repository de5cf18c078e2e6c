package io.admatch.core.internal.optimum;

import static java.util.Objects.requireNonNull;

import io.admatch.core.internal.ledger.Match;
import io.admatch.core.internal.ledger.Rates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The impressions that the best allocation gives to one account, and for each other account the one
 * that would lose least by moving there.
 *
 * <p>When that one leaves, its loss stays as a lower bound. Most bounds are never close to being
 * used, so the true figure is found only when a search asks for it.
 */
final class Depot {
  /** An impression that is kept. */
  static final class Item {
    final long serial;
    final Match match;
    private int account = -1;
    private int index;

    Item(long serial, Match match) {
      this.serial = serial;
      this.match = match;
    }
  }

  private record Move(double loss, Item item) implements Comparable<Move> {
    @Override
    public int compareTo(Move other) {
      return comesBefore(loss, item, other.loss, other.item) ? -1 : item == other.item ? 0 : 1;
    }
  }

  /** The cheapest moves to one account: all up to a cut-off, and some whose item has left. */
  private static final class Shortlist {
    final PriorityQueue<Move> moves = new PriorityQueue<>();

    /** Doubles each time that the list runs out, so that only busy routes take memory. */
    int length = 1;

    boolean valid;
    @Nullable Move cutOff;
  }

  private final int account;
  private final int capacity;
  private final Rates rates;
  private final List<Item> items = new ArrayList<>();

  // By the account moved to. Empty until the first impression.
  private double[] losses = {};
  private @Nullable Item[] movers = {};
  private @Nullable Shortlist[] shortlists = {};

  Depot(int account, int capacity, Rates rates) {
    this.account = account;
    this.capacity = capacity;
    this.rates = rates;
  }

  private static boolean comesBefore(
      double loss, Item item, double otherLoss, @Nullable Item other) {
    return loss < otherLoss || (loss == otherLoss && other != null && item.serial < other.serial);
  }

  List<Item> items() {
    return items;
  }

  boolean hasRoom() {
    return items.size() < capacity;
  }

  /** A lower bound on the loss of a move, which is exact after {@link #refresh}. */
  double leastLoss(int to) {
    return losses[to];
  }

  /**
   * Takes an impression in, using the array as room to work in. Its last gain is the exchange's 0.
   */
  void add(Item item, double[] gains) {
    if (losses.length == 0) {
      losses = new double[gains.length];
      movers = new Item[gains.length];
      shortlists = new Shortlist[gains.length];
      Arrays.fill(losses, Double.POSITIVE_INFINITY);
    }
    item.account = account;
    item.index = items.size();
    items.add(item);
    rates.gains(item.match, gains);
    for (int to = 0; to < gains.length; to++) {
      double loss = gains[account] - gains[to];
      if (loss <= losses[to] && comesBefore(loss, item, losses[to], movers[to])) {
        losses[to] = loss;
        movers[to] = item;
      }
      Shortlist list = shortlists[to];
      if (list != null && list.valid && loss < Double.POSITIVE_INFINITY) {
        offer(list, loss, item);
      }
    }
  }

  private static void offer(Shortlist list, double loss, Item item) {
    if (list.cutOff == null || !comesBefore(list.cutOff.loss(), list.cutOff.item(), loss, item)) {
      list.moves.add(new Move(loss, item));
      if (list.moves.size() > 4 * list.length + 8) {
        list.moves.clear();
        list.valid = false;
      }
    }
  }

  /** Gives up the impression that loses least by moving to an account. The bound must be exact. */
  Item release(int to) {
    Item item = requireNonNull(movers[to]);
    Item last = items.remove(items.size() - 1);
    if (last != item) {
      items.set(item.index, last);
      last.index = item.index;
    }
    item.account = -1;
    return item;
  }

  /** Makes the least loss of a move exact, and returns whether it was only a bound. */
  boolean refresh(int to) {
    Item mover = movers[to];
    if (mover == null || mover.account == account) {
      return false;
    }
    Shortlist list = shortlists[to];
    if (list == null) {
      list = new Shortlist();
      shortlists[to] = list;
    }
    while (!list.moves.isEmpty() && list.moves.element().item().account != account) {
      list.moves.remove();
    }
    if (list.moves.isEmpty()) {
      refill(list, to);
    }
    Move cheapest = list.moves.peek();
    losses[to] = cheapest == null ? Double.POSITIVE_INFINITY : cheapest.loss();
    movers[to] = cheapest == null ? null : cheapest.item();
    return true;
  }

  private void refill(Shortlist list, int to) {
    list.length = Math.min(2 * list.length, Math.max(4, items.size() / 4));
    PriorityQueue<Move> dearestFirst =
        new PriorityQueue<>(list.length + 1, Comparator.reverseOrder());
    Move cutOff = null;
    for (Item item : items) {
      double loss =
          rates.gain(item.match, account) - (to == rates.size() ? 0 : rates.gain(item.match, to));
      if (cutOff == null
          ? loss < Double.POSITIVE_INFINITY
          : comesBefore(loss, item, cutOff.loss(), cutOff.item())) {
        if (cutOff != null) {
          dearestFirst.remove();
        }
        dearestFirst.add(new Move(loss, item));
        cutOff = dearestFirst.size() == list.length ? dearestFirst.element() : null;
      }
    }
    list.moves.addAll(dearestFirst);
    list.cutOff = cutOff;
    list.valid = true;
  }
}

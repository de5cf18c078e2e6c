package io.admatch.core.internal.optimum;

import java.util.Arrays;

/** A heap of the moves from one order to another, with the one that loses least on top. */
final class Moves {
  private double[] losses;
  private KeptImpression[] items;
  private int size;

  Moves(int room) {
    losses = new double[room + 1];
    items = new KeptImpression[room + 1];
  }

  int size() {
    return size;
  }

  double leastLoss() {
    return losses[0];
  }

  KeptImpression cheapest() {
    return items[0];
  }

  void add(double loss, KeptImpression item) {
    if (size == losses.length) {
      losses = Arrays.copyOf(losses, size + size / 2 + 1);
      items = Arrays.copyOf(items, losses.length);
    }
    int index = size++;
    for (int parent = (index - 1) / 2;
        index > 0 && item.movesBefore(loss, items[parent], losses[parent]);
        parent = (index - 1) / 2) {
      index = moveInto(index, parent);
    }
    losses[index] = loss;
    items[index] = item;
  }

  void removeCheapest() {
    double loss = losses[--size];
    KeptImpression item = items[size];
    int index = 0;
    for (int child = 1; child < size; child = 2 * index + 1) {
      child += child + 1 < size && isBefore(child + 1, child) ? 1 : 0;
      if (!isBefore(child, size)) {
        break;
      }
      index = moveInto(index, child);
    }
    losses[index] = loss;
    items[index] = item;
  }

  /**
   * Compares two moves. It reads the impressions only in a tie, since each read may miss the cache.
   */
  private boolean isBefore(int one, int other) {
    return losses[one] < losses[other]
        || (losses[one] == losses[other] && items[one].serial < items[other].serial);
  }

  private int moveInto(int gap, int index) {
    losses[gap] = losses[index];
    items[gap] = items[index];
    return index;
  }
}

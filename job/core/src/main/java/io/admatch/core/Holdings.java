package io.admatch.core;

import java.util.Arrays;

/**
 * An advertiser's heaviest impressions, as a heap with the lightest (the oldest among equals) at
 * index 0. All is in primitive arrays, so a million holdings are no work for the garbage collector.
 */
final class Holdings {
  private static final int FAN_OUT = 4;

  private final int capacity;
  private int size;

  // In heap order.
  private double[] weights = new double[1];
  private int[] slots = new int[1];

  // By slot, so they stay put while the heap moves.
  private long[] serials = new long[1];
  private final IdTable ids = new IdTable();

  Holdings(int capacity) {
    this.capacity = capacity;
  }

  int size() {
    return size;
  }

  boolean isFull() {
    return size == capacity;
  }

  double weightAt(int index) {
    return weights[index];
  }

  long serialAt(int index) {
    return serials[slots[index]];
  }

  byte[] idAt(int index) {
    return ids.get(slots[index]);
  }

  /** Adds a holding, in place of the lightest if full. */
  void add(byte[] id, double weight, long serial) {
    int slot = isFull() ? slots[0] : size;
    if (slot == weights.length) {
      int length = (int) Math.min(capacity, size < 256 ? size * 4L : size * 3L / 2);
      weights = Arrays.copyOf(weights, length);
      slots = Arrays.copyOf(slots, length);
      serials = Arrays.copyOf(serials, length);
    }
    ids.set(slot, id);
    serials[slot] = serial;
    int index = isFull() ? sink(weight, slot) : rise(size++, weight, slot);
    weights[index] = weight;
    slots[index] = slot;
  }

  private int rise(int index, double weight, int slot) {
    while (index > 0 && !goesBefore((index - 1) / FAN_OUT, weight, slot)) {
      index = moveInto(index, (index - 1) / FAN_OUT);
    }
    return index;
  }

  private int sink(double weight, int slot) {
    int index = 0;
    while ((long) index * FAN_OUT + 1 < size) {
      int first = index * FAN_OUT + 1;
      int lightest = first;
      for (int child = first + 1; child < Math.min(first + FAN_OUT, size); child++) {
        if (goesBefore(child, weights[lightest], slots[lightest])) {
          lightest = child;
        }
      }
      if (!goesBefore(lightest, weight, slot)) {
        break;
      }
      index = moveInto(index, lightest);
    }
    return index;
  }

  /** Fills a gap in the heap, and returns the gap that this leaves. */
  private int moveInto(int gap, int index) {
    weights[gap] = weights[index];
    slots[gap] = slots[index];
    return index;
  }

  private boolean goesBefore(int index, double weight, int slot) {
    return weights[index] < weight || (weights[index] == weight && serialAt(index) < serials[slot]);
  }
}

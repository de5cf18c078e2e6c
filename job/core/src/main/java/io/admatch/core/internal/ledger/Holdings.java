package io.admatch.core.internal.ledger;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The impressions that one order holds, as a heap with the least {@linkplain Order key} at index 0.
 * Among equal keys, the oldest comes first. The data is in primitive arrays, so a million holdings
 * are no work for the garbage collector.
 */
public final class Holdings {
  private static final int FAN_OUT = 4;

  private final int capacity;
  private int size;

  // These arrays are indexed by position in the heap.
  private double[] keys = new double[1];
  private int[] slots = new int[1];

  // These are indexed by slot, so their entries need not move when the heap is rearranged.
  private long[] serials = new long[1];
  private final IdTable ids = new IdTable();

  /** Each slot's weight and price. Null while every weight equals its key and every price is 0. */
  private double @Nullable [] details;

  Holdings(int capacity) {
    this.capacity = capacity;
  }

  public int size() {
    return size;
  }

  boolean isFull() {
    return size == capacity;
  }

  public double keyAt(int index) {
    return keys[index];
  }

  public double weightAt(int index) {
    return details == null ? keys[index] : details[2 * slots[index]];
  }

  public double priceAt(int index) {
    return details == null ? 0 : details[2 * slots[index] + 1];
  }

  public long serialAt(int index) {
    return serials[slots[index]];
  }

  public byte[] idAt(int index) {
    return ids.get(slots[index]);
  }

  /** Adds a holding. If the order is full, it replaces the holding with the least key. */
  void add(byte[] id, double key, double weight, double price, long serial) {
    int slot = isFull() ? slots[0] : size;
    if (slot == keys.length) {
      int length = (int) Math.min(capacity, size < 256 ? size * 4L : size * 3L / 2);
      keys = Arrays.copyOf(keys, length);
      slots = Arrays.copyOf(slots, length);
      serials = Arrays.copyOf(serials, length);
    }
    if (details != null || weight != key || price != 0) {
      setDetails(slot, weight, price);
    }
    ids.set(slot, id);
    serials[slot] = serial;
    int index = isFull() ? sink(key, slot) : rise(size++, key, slot);
    keys[index] = key;
    slots[index] = slot;
  }

  private void setDetails(int slot, double weight, double price) {
    if (details == null) {
      details = new double[2 * keys.length];
      for (int index = 0; index < size; index++) {
        details[2 * slots[index]] = keys[index];
      }
    } else if (details.length < 2 * keys.length) {
      details = Arrays.copyOf(details, 2 * keys.length);
    }
    details[2 * slot] = weight;
    details[2 * slot + 1] = price;
  }

  private int rise(int index, double key, int slot) {
    while (index > 0 && !goesBefore((index - 1) / FAN_OUT, key, slot)) {
      index = moveInto(index, (index - 1) / FAN_OUT);
    }
    return index;
  }

  private int sink(double key, int slot) {
    int index = 0;
    while ((long) index * FAN_OUT + 1 < size) {
      int first = index * FAN_OUT + 1;
      int lightest = first;
      for (int child = first + 1; child < Math.min(first + FAN_OUT, size); child++) {
        if (goesBefore(child, keys[lightest], slots[lightest])) {
          lightest = child;
        }
      }
      if (!goesBefore(lightest, key, slot)) {
        break;
      }
      index = moveInto(index, lightest);
    }
    return index;
  }

  /** Fills a gap in the heap, and returns the gap that this leaves. */
  private int moveInto(int gap, int index) {
    keys[gap] = keys[index];
    slots[gap] = slots[index];
    return index;
  }

  private boolean goesBefore(int index, double key, int slot) {
    return keys[index] < key || (keys[index] == key && serialAt(index) < serials[slot]);
  }
}

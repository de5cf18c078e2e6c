package io.admatch.core.internal.beacon;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One period's assignments whose wait is not over. A confirmed one stays too, for its click and for
 * repeats of its beacon. Each is in a <em>slot</em> of primitive arrays, so that a million take
 * some 70 MB beyond their ids. No result depends on which slot an assignment has.
 */
public final class WaitingAssignments {
  /** Is told of each change, so that the change can be saved. */
  public interface Listener {
    default void added(int slot) {}

    /** The flags or the holding's serial have changed. */
    default void noted(int slot) {}

    default void removedEarliest() {}
  }

  /** All that is kept of one assignment when it is made. */
  public record Entry(int order, long serial, long timestamp, double weight, double price) {}

  static final int SHOWN = 1;
  static final int CLICKED = 2;

  /** Marks an assignment whose id a later one has too. Beacons go to the later one. */
  private static final int HIDDEN = 4;

  private static final int FLAG_BITS = 3;

  // Each slot has STRIDE entries in the array facts, at these offsets.
  private static final int TIMESTAMP = 0;
  private static final int SERIAL = 1;
  private static final int WEIGHT = 2;
  private static final int PRICE = 3;

  /** The flags, and above them the serial of the holding that the assignment became, or 0. */
  private static final int STATUS = 4;

  private static final int STRIDE = 5;

  private static final Listener NO_LISTENER = new Listener() {};

  private Listener listener = NO_LISTENER;
  private long[] facts = {};
  private int[] orders = {};

  /** The slots in use, as a heap with the earliest timestamp first. */
  private int[] heap = {};

  private int size;
  private final BitSet used = new BitSet(0);

  /**
   * Where the search for a free slot goes on. Slots are freed in about the sequence of their use.
   */
  private int cursor;

  private @Nullable IdIndex index;

  public void listen(Listener listener) {
    this.listener = listener;
  }

  public int size() {
    return size;
  }

  public IntStream slots() {
    return used.stream();
  }

  void add(byte[] id, Entry entry) {
    int slot = used.nextClearBit(cursor);
    // With an eighth of the slots free, a round through them all costs little for each.
    slot =
        slot >= orders.length && size < orders.length - orders.length / 8
            ? used.nextClearBit(0)
            : slot;
    cursor = slot + 1;
    restore(slot, id, entry, 0);
    listener.added(slot);
  }

  /** Puts an assignment into a slot that is free. */
  public void restore(int slot, byte[] id, Entry entry, long status) {
    if (slot >= orders.length) {
      int length = slot + 4 + (slot < 1 << 16 ? slot : slot / 8);
      facts = Arrays.copyOf(facts, STRIDE * length);
      orders = Arrays.copyOf(orders, length);
      heap = Arrays.copyOf(heap, length);
    }
    used.set(slot);
    orders[slot] = entry.order();
    facts[STRIDE * slot + TIMESTAMP] = entry.timestamp();
    facts[STRIDE * slot + SERIAL] = entry.serial();
    facts[STRIDE * slot + WEIGHT] = Double.doubleToRawLongBits(entry.weight());
    facts[STRIDE * slot + PRICE] = Double.doubleToRawLongBits(entry.price());
    restoreStatus(slot, status);
    index = index == null ? new IdIndex() : index;
    if (has(slot, HIDDEN)) {
      index.store(slot, id);
    } else {
      int earlier = index.add(slot, id);
      if (earlier >= 0) {
        facts[STRIDE * earlier + STATUS] |= HIDDEN;
      }
    }
    rise(size++, slot);
  }

  /** The slot of the latest assignment of an impression, or -1. */
  int find(byte[] id) {
    return index == null ? -1 : index.find(id);
  }

  public byte[] idAt(int slot) {
    return requireNonNull(index).idAt(slot);
  }

  public Entry entryAt(int slot) {
    return new Entry(
        orders[slot],
        facts[STRIDE * slot + SERIAL],
        timestampAt(slot),
        Double.longBitsToDouble(facts[STRIDE * slot + WEIGHT]),
        Double.longBitsToDouble(facts[STRIDE * slot + PRICE]));
  }

  long timestampAt(int slot) {
    return facts[STRIDE * slot + TIMESTAMP];
  }

  public long statusAt(int slot) {
    return facts[STRIDE * slot + STATUS];
  }

  public void restoreStatus(int slot, long status) {
    facts[STRIDE * slot + STATUS] = status;
  }

  boolean has(int slot, int flag) {
    return (statusAt(slot) & flag) != 0;
  }

  long holdingAt(int slot) {
    return statusAt(slot) >>> FLAG_BITS;
  }

  /** Sets a flag, and the serial of the assignment's holding unless that is 0. */
  void note(int slot, int flag, long holding) {
    facts[STRIDE * slot + STATUS] |= flag | holding << FLAG_BITS;
    listener.noted(slot);
  }

  /** The slot of the assignment with the earliest timestamp. There must be one. */
  int earliest() {
    return heap[0];
  }

  public void removeEarliest() {
    if (!has(heap[0], HIDDEN)) {
      requireNonNull(index).remove(heap[0]);
    }
    used.clear(heap[0]);
    int last = heap[--size];
    int place = 0;
    for (int child = 1; child < size; child = 2 * place + 1) {
      child += child + 1 < size && isBefore(heap[child + 1], heap[child]) ? 1 : 0;
      heap[place] = heap[child];
      place = child;
    }
    rise(place, last);
    if (size == 0) {
      // A replay keeps all its periods open to the end.
      facts = new long[0];
      orders = new int[0];
      heap = new int[0];
      index = null;
      cursor = 0;
    }
    listener.removedEarliest();
  }

  private void rise(int place, int slot) {
    while (place > 0 && isBefore(slot, heap[(place - 1) / 2])) {
      heap[place] = heap[(place - 1) / 2];
      place = (place - 1) / 2;
    }
    heap[place] = slot;
  }

  private boolean isBefore(int one, int other) {
    return timestampAt(one) != timestampAt(other)
        ? timestampAt(one) < timestampAt(other)
        : orders[one] != orders[other]
            ? orders[one] < orders[other]
            : facts[STRIDE * one + SERIAL] < facts[STRIDE * other + SERIAL];
  }
}

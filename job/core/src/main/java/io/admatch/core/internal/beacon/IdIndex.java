package io.admatch.core.internal.beacon;

import io.admatch.core.internal.ledger.IdTable;
import java.util.Arrays;

/**
 * Finds a slot by its impression's id. It is a hash table of slot numbers with linear probing,
 * because a map of a million strings would take several times the memory.
 */
final class IdIndex {
  /** Each entry is a hash in the high half and slot + 1 in the low half, or 0 if it is empty. */
  private long[] entries = new long[8];

  private final IdTable ids = new IdTable();
  private int size;

  private static int hashOf(byte[] id) {
    int hash = 0x811C9DC5;
    for (byte each : id) {
      hash = (hash ^ each) * 0x01000193;
    }
    return hash ^ hash >>> 15;
  }

  byte[] idAt(int slot) {
    return ids.get(slot);
  }

  /** Keeps an id that is not to be found. */
  void store(int slot, byte[] id) {
    ids.set(slot, id);
  }

  /** The slot that was last added with an id, or -1. */
  int find(byte[] id) {
    return (int) entries[placeOf(id, hashOf(id))] - 1;
  }

  /** The place of an id's entry, or else the empty place where that belongs. */
  private int placeOf(byte[] id, int hash) {
    int place = hash & (entries.length - 1);
    while (entries[place] != 0
        && ((int) (entries[place] >>> Integer.SIZE) != hash
            || !Arrays.equals(ids.get((int) entries[place] - 1), id))) {
      place = (place + 1) & (entries.length - 1);
    }
    return place;
  }

  /** Adds a slot, and returns the one that the same id has led to until now, or -1. */
  int add(int slot, byte[] id) {
    if (size >= entries.length / 4 * 3) {
      grow();
    }
    int hash = hashOf(id);
    int place = placeOf(id, hash);
    int earlier = (int) entries[place] - 1;
    entries[place] = (long) hash << Integer.SIZE | (slot + 1);
    ids.set(slot, id);
    size += earlier < 0 ? 1 : 0;
    return earlier;
  }

  private int homeOf(long entry) {
    return (int) (entry >>> Integer.SIZE) & (entries.length - 1);
  }

  private void grow() {
    long[] old = entries;
    entries = new long[2 * old.length];
    for (long entry : old) {
      int place = homeOf(entry);
      while (entry != 0 && entries[place] != 0) {
        place = (place + 1) & (entries.length - 1);
      }
      entries[place] |= entry;
    }
  }

  /**
   * Removes a slot that can be found, and closes the gap so that later entries can be found too.
   */
  void remove(int slot) {
    int mask = entries.length - 1;
    byte[] id = ids.get(slot);
    int gap = placeOf(id, hashOf(id));
    for (int next = (gap + 1) & mask; entries[next] != 0; next = (next + 1) & mask) {
      if (((next - homeOf(entries[next])) & mask) >= ((next - gap) & mask)) {
        entries[gap] = entries[next];
        gap = next;
      }
    }
    entries[gap] = 0;
    size--;
  }
}

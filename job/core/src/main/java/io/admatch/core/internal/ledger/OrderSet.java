package io.admatch.core.internal.ledger;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A set of order numbers. It is a list while they are few, and a bit set once that is smaller. */
final class OrderSet {
  private static final int FEW = 4;

  private int[] numbers = new int[1];
  private int size;
  private @Nullable BitSet bits;

  void add(int number) {
    if (bits == null && size >= Math.max(FEW, number / Long.SIZE)) {
      BitSet all = new BitSet();
      addTo(all);
      bits = all;
      numbers = new int[0];
    }
    if (bits != null) {
      bits.set(number);
      return;
    }
    if (size == numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * size);
    }
    numbers[size++] = number;
  }

  void remove(int number) {
    if (bits != null) {
      bits.clear(number);
      return;
    }
    for (int i = size - 1; i >= 0; i--) {
      if (numbers[i] == number) {
        numbers[i] = numbers[--size];
      }
    }
  }

  void addTo(BitSet set) {
    if (bits != null) {
      set.or(bits);
      return;
    }
    for (int i = 0; i < size; i++) {
      set.set(numbers[i]);
    }
  }
}

package io.admatch.core.internal.util;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A set of small numbers. It is a list while they are few, and a bit set once that is smaller. */
public final class NumberSet {
  private static final int FEW = 4;

  private int[] numbers = new int[1];
  private int size;
  private @Nullable BitSet bits;

  public void add(int number) {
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

  public void remove(int number) {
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

  public void addTo(BitSet set) {
    if (bits != null) {
      set.or(bits);
      return;
    }
    for (int i = 0; i < size; i++) {
      set.set(numbers[i]);
    }
  }
}

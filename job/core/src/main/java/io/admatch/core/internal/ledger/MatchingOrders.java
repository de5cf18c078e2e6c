package io.admatch.core.internal.ledger;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The orders that an impression's tags and candidates allow, by rising number. The matcher refills
 * one object for every impression, to avoid allocation.
 */
final class MatchingOrders {
  private int[] numbers = new int[8];
  private double[] weights = new double[8];
  private int size;
  private boolean hasOwnWeights;

  void clear(boolean withOwnWeights) {
    size = 0;
    hasOwnWeights = withOwnWeights;
  }

  void add(int number) {
    if (size == numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * size);
      weights = new double[numbers.length];
    }
    numbers[size++] = number;
  }

  /** Adds the numbers of the bits that are set. */
  void addAll(long[] words) {
    for (int word = 0; word < words.length; word++) {
      for (long bits = words[word]; bits != 0; bits &= bits - 1) {
        add(Long.SIZE * word + Long.numberOfTrailingZeros(bits));
      }
    }
  }

  /** Sorts the candidates by order number, and gives each its weight. */
  void sortAndWeigh(IntToDoubleFunction weightOf) {
    Arrays.sort(numbers, 0, size);
    for (int index = 0; index < size; index++) {
      weights[index] = weightOf.applyAsDouble(numbers[index]) + 0.0;
    }
  }

  int size() {
    return size;
  }

  int number(int index) {
    return numbers[index];
  }

  double weight(int index, double shared) {
    return hasOwnWeights ? weights[index] : shared;
  }

  double weightFor(int number, double shared) {
    return hasOwnWeights ? weights[Arrays.binarySearch(numbers, 0, size, number)] : shared;
  }

  MatchedImpression toMatchedImpression(double weight, double price) {
    return new MatchedImpression(
        weight,
        price,
        MatchedImpression.pack(numbers, size),
        hasOwnWeights ? Arrays.copyOf(weights, size) : null);
  }
}

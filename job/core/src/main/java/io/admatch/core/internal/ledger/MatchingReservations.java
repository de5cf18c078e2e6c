package io.admatch.core.internal.ledger;

/**
 * The numbers of the reservations in flight that an impression matches, including full ones. The
 * matcher refills one object for every impression, to avoid allocation.
 */
public final class MatchingReservations {
  static final MatchingReservations NONE = new MatchingReservations();

  private int[] numbers = {};
  private int size;

  void clear(int room) {
    size = 0;
    numbers = numbers.length < room ? new int[2 * room] : numbers;
  }

  void add(int number) {
    numbers[size++] = number;
  }

  public int size() {
    return size;
  }

  public int number(int index) {
    return numbers[index];
  }
}

package io.admatch.core.internal.ledger;

/** The reservations in flight that an impression matches, full or not. Used again and again. */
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

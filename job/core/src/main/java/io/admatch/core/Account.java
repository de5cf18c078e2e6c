package io.admatch.core;

import java.util.Comparator;

/** One advertiser's place in an instance. Its value and capacity are fixed on entry. */
final class Account {
  /** Value per click descending, then id. Every tie between advertisers goes to the earlier. */
  static final Comparator<Account> ORDER =
      Comparator.<Account>comparingDouble(account -> -account.valuePerClick)
          .thenComparing(account -> account.id);

  /** Counts accounts in order of entry, so it never changes. */
  final int number;

  final String id;
  final double valuePerClick;
  final int capacity;
  final Holdings holdings;

  /** The part of the period in which it is eligible; empty once paused or removed. */
  long from;

  long until;

  /** Its index among the eligible accounts, while it is one. */
  int position;

  long served;
  double heldWeight;

  Account(int number, String id, double valuePerClick, int capacity) {
    this.number = number;
    this.id = id;
    this.valuePerClick = valuePerClick;
    this.capacity = capacity;
    this.holdings = new Holdings(capacity);
  }

  /** The lightest holding once the account is full, else 0. */
  double floor() {
    return holdings.isFull() ? holdings.weightAt(0) : 0;
  }

  /** Holds an impression, in place of the lightest if full. The serial breaks ties by age. */
  void hold(byte[] impressionId, double weight, long serial) {
    heldWeight += weight - floor();
    served = Math.max(served, serial);
    holdings.add(impressionId, weight, serial);
  }

  Delivery delivery() {
    return new Delivery(id, capacity, served, holdings.size(), valuePerClick * heldWeight);
  }
}

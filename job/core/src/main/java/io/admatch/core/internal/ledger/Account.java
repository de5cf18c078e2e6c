package io.admatch.core.internal.ledger;

import io.admatch.core.internal.targeting.Targeting;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One advertiser's place in an instance. Its rates and capacity are fixed on entry.
 *
 * <p>Its holdings are ordered by a <em>key</em>: the weight, or the worth if it has a contract CPM.
 * A margin is a difference of keys times {@link #scale}. Subtracting worths instead would round
 * differently, and so change recorded decisions.
 */
public final class Account {
  /**
   * Value per click and CPM descending, then id. Every tie between advertisers goes to the earlier.
   */
  static final Comparator<Account> ORDER =
      Comparator.<Account>comparingDouble(account -> -account.valuePerClick)
          .thenComparingDouble(account -> -account.contractCpm)
          .thenComparing(account -> account.id);

  /** Stands in until the first holding, since most advertisers of a long tail never have one. */
  private static final Holdings NOTHING = new Holdings(0);

  /** Counts accounts in order of entry, so it never changes. */
  public final int number;

  public final String id;
  public final double valuePerClick;
  public final double contractCpm;

  /** 0 only where a flight has nothing left for this period. */
  public final int capacity;

  public final @Nullable Goal goal;
  private Holdings holdings = NOTHING;

  /** The part of the period in which it is eligible; empty once paused or removed. */
  public long from;

  public long until;
  public Targeting targeting = Targeting.NONE;

  /** Its index among the eligible accounts, while it is one. */
  public int position;

  public long served;
  public long matched;
  public double heldKeys;

  public Account(
      int number,
      String id,
      double valuePerClick,
      double contractCpm,
      int capacity,
      @Nullable Goal goal) {
    this.number = number;
    this.id = id;
    this.valuePerClick = valuePerClick;
    this.contractCpm = contractCpm;
    this.capacity = capacity;
    this.goal = goal;
  }

  public double keyOf(double weight) {
    return contractCpm == 0 ? weight : valuePerClick * weight + contractCpm / 1000;
  }

  public double scale() {
    return contractCpm == 0 ? valuePerClick : 1;
  }

  public double worthOf(double key) {
    return scale() * key;
  }

  /** Whether it pays by the click alone, for any impression and afresh in each period. */
  public boolean isPlain() {
    return contractCpm == 0 && !countsMatches();
  }

  public boolean countsMatches() {
    return goal != null || !targeting.isEmpty();
  }

  public Holdings holdings() {
    return holdings;
  }

  public int credited() {
    return holdings.size();
  }

  public boolean isFull() {
    return capacity > 0 && holdings.size() == capacity;
  }

  /** The least key held once the account is full, else 0. */
  public double floor() {
    return isFull() ? holdings.keyAt(0) : 0;
  }

  /** The rule that every assignment must meet: worth − floor is above the exchange's price. */
  public boolean gainsFrom(Lot lot) {
    return lot.beats(lot.key(this), floor(), scale());
  }

  /** Holds an impression, in place of the least if full. The serial breaks ties by age. */
  public void hold(byte[] impressionId, double weight, double price, long serial) {
    if (holdings == NOTHING) {
      holdings = new Holdings(capacity);
    }
    double key = keyOf(weight);
    heldKeys += key - floor();
    served = Math.max(served, serial);
    holdings.add(impressionId, key, weight, price, serial);
  }
}

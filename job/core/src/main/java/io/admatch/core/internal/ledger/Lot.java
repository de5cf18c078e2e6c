package io.admatch.core.internal.ledger;

import org.jspecify.annotations.Nullable;

/** The impression being decided, as the eligible accounts see it. Valid until the next one. */
public final class Lot {
  /** The key for an account that may not have the impression: below every floor. */
  static final double EXCLUDED = -1;

  public final Match match;
  public final long timestamp;

  /** By position; null where every key is the impression's weight. */
  private final double @Nullable [] keys;

  Lot(Match match, long timestamp, double @Nullable [] keys) {
    this.match = match;
    this.timestamp = timestamp;
    this.keys = keys;
  }

  /** Whether every eligible account may have it, and holds it by the same weight. */
  public boolean isUniform() {
    return keys == null;
  }

  public double key(int position) {
    return keys == null ? match.weight : keys[position];
  }

  public double key(Account account) {
    return key(account.position);
  }

  /** Whether a key is above a threshold by more than the price. A margin may round to 0. */
  public boolean beats(double key, double threshold, double scale) {
    return key > threshold && (match.price == 0 || scale * (key - threshold) > match.price);
  }
}

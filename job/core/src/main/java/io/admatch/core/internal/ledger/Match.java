package io.admatch.core.internal.ledger;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An impression as the accounts see it, whatever their flights and pauses. Immutable. */
public final class Match {
  public final double weight;
  public final double price;

  /** The numbers of the accounts that may have it, as the words of a bit set; null for all. */
  public final long @Nullable [] accounts;

  /** A weight for each of those accounts in turn; null if all share {@link #weight}. */
  public final double @Nullable [] weights;

  public Match(
      double weight, double price, long @Nullable [] accounts, double @Nullable [] weights) {
    this.weight = weight;
    this.price = price;
    this.accounts = accounts;
    this.weights = weights;
  }

  public boolean includes(int number) {
    return accounts == null
        || (number >> 6 < accounts.length && (accounts[number >> 6] & (1L << number)) != 0);
  }

  /** The weight for an account that it includes. */
  public double weightFor(int number) {
    if (accounts == null || weights == null) {
      return weight;
    }
    int before = Long.bitCount(accounts[number >> 6] & ((1L << number) - 1));
    for (int word = 0; word < number >> 6; word++) {
      before += Long.bitCount(accounts[word]);
    }
    return weights[before];
  }

  /**
   * The same impression once more accounts have joined. Its tags and other candidates are no longer
   * known, so only a joiner that wants everything may have it.
   */
  public Match afterJoins(List<Account> all, int known) {
    if (weights != null) {
      return this;
    }
    BitSet included = new BitSet();
    for (Account account : all) {
      included.set(
          account.number,
          account.number < known ? includes(account.number) : account.targeting.isEmpty());
    }
    return new Match(
        weight, price, included.cardinality() == all.size() ? null : included.toLongArray(), null);
  }
}

package io.admatch.core.internal.ledger;

import java.util.Arrays;
import java.util.List;

/** What each account pays, side by side by account number, for sweeps over all of them. */
public final class Rates {
  /** The gain for an account that may not have an impression. */
  public static final double NO_GAIN = Double.NEGATIVE_INFINITY;

  private final double[] perClick;
  private final double[] perImpression;

  public Rates(List<Account> accounts) {
    perClick = accounts.stream().mapToDouble(account -> account.valuePerClick).toArray();
    perImpression =
        accounts.stream()
            .mapToDouble(account -> account.capacity == 0 ? NO_GAIN : account.contractCpm / 1000)
            .toArray();
  }

  public int size() {
    return perClick.length;
  }

  /** Worth less price. */
  public double gain(Match match, int number) {
    return match.includes(number) ? gain(number, match.weightFor(number), match.price) : NO_GAIN;
  }

  private double gain(int number, double weight, double price) {
    return perClick[number] * weight + perImpression[number] - price;
  }

  /** Fills in the gain for every account. */
  public void gains(Match match, double[] gains) {
    long[] words = match.accounts;
    if (words == null) {
      for (int number = 0; number < perClick.length; number++) {
        gains[number] = gain(number, match.weight, match.price);
      }
      return;
    }
    Arrays.fill(gains, 0, perClick.length, NO_GAIN);
    for (int word = 0, i = 0; word < words.length; word++) {
      for (long bits = words[word]; bits != 0; bits &= bits - 1, i++) {
        int number = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        gains[number] =
            gain(number, match.weights == null ? match.weight : match.weights[i], match.price);
      }
    }
  }
}

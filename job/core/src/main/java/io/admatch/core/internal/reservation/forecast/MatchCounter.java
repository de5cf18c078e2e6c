package io.admatch.core.internal.reservation.forecast;

import io.admatch.core.Offer;
import io.admatch.core.internal.ledger.TagIndex;
import io.admatch.core.internal.ledger.Targeting;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Counts the impressions that each of some orders matches, whether or not it is in flight. */
final class MatchCounter {
  /** The rarity of an order that matches every impression. */
  private static final long UNIT = 1000;

  /** An order that matches less than this share of the impressions counts as no rarer. */
  private static final double LEAST_SHARE = 1e-5;

  private static final int[] NO_NUMBERS = {};

  private final TagIndex tags = new TagIndex();

  /** The numbers of the orders with each id. A proposed order may have the id of a booked one. */
  private final Map<String, int[]> numbers = new HashMap<>();

  private int size;

  /**
   * For each order, its matches and then its rarity. Both are whole numbers, so that their sums do
   * not depend on how the orders are numbered.
   */
  private long[] figures = {};

  /** Adds an order, and returns its number. */
  int add(String id, Targeting targeting) {
    int number = size++;
    numbers.merge(
        id,
        new int[] {number},
        (earlier, one) -> IntStream.concat(IntStream.of(earlier), IntStream.of(one)).toArray());
    tags.add(number, targeting);
    if (figures.length <= 2 * number) {
      figures = Arrays.copyOf(figures, 4 * number + 2);
    }
    return number;
  }

  void retarget(int number, Targeting before, Targeting after) {
    tags.remove(number, before);
    tags.add(number, after);
  }

  /** The numbers of the orders that an impression matches. The next call overwrites the result. */
  BitSet matching(Offer offer) {
    BitSet tagged = tags.matching(offer.tags());
    if (offer.candidateWeights() == null) {
      return tagged;
    }
    BitSet candidates = new BitSet();
    for (String id : offer.candidateWeights().keySet()) {
      for (int number : numbers.getOrDefault(id, NO_NUMBERS)) {
        candidates.set(number);
      }
    }
    tagged.and(candidates);
    return tagged;
  }

  /** Counts a match for each of some orders, and returns the sum of their rarities. */
  long count(BitSet matching) {
    long rarities = 0;
    for (int number = matching.nextSetBit(0);
        number >= 0;
        number = matching.nextSetBit(number + 1)) {
      figures[2 * number]++;
      rarities += figures[2 * number + 1];
    }
    return rarities;
  }

  long matches(int number) {
    return figures[2 * number];
  }

  long rarity(int number) {
    return figures[2 * number + 1];
  }

  void set(int number, long matches, long rarity) {
    figures[2 * number] = matches;
    figures[2 * number + 1] = rarity;
  }

  /** The rarity of an order that has matched so many of the impressions. */
  static long rarityOf(double matches, double impressions) {
    return (long) (UNIT / Math.max(LEAST_SHARE, (matches + 1) / (impressions + 1)));
  }

  /**
   * An impression's importance for a sample. With such importances, every order gets about as many
   * rows of the sample, however narrow its audience is.
   *
   * @param rarities what {@link #count} returned
   * @param orders how many orders have a rarity
   */
  static double importance(long rarities, int orders) {
    // An impression that no order matches still needs some rows, for the orders that are to come.
    return 0.25 + (double) rarities / UNIT / Math.max(1, orders);
  }
}

package io.admatch.core.internal.ledger;

import io.admatch.core.Offer;
import org.jspecify.annotations.Nullable;

/**
 * The impression being decided, with the list of orders that the policy may give it to. The arrays
 * behind that list are reused, so this object is valid only until the ledger receives the next
 * impression.
 */
public final class CurrentImpression {
  public final long timestamp;
  public final double weight;

  /** What an order must gain more than: the exchange's price, or a reservation's higher bid. */
  public final double price;

  public final double exchangePrice;
  public final MatchingReservations reservations;
  private final int[] numbers;
  private final int size;

  /**
   * The impression's {@linkplain Order key} for each listed order; null if all equal its weight.
   */
  private final double @Nullable [] keys;

  /** The orders that the tags and candidates allow; null if they allow all orders. */
  private final @Nullable MatchingOrders matched;

  private @Nullable MatchedImpression matchedImpression;

  CurrentImpression(
      Offer offer,
      int[] numbers,
      int size,
      double @Nullable [] keys,
      @Nullable MatchingOrders matched,
      MatchingReservations reservations) {
    this.timestamp = offer.timestamp();
    // Adding zero turns -0.0 into 0.0.
    this.weight = offer.weight() + 0.0;
    this.price = offer.price() + 0.0;
    this.exchangePrice = price;
    this.numbers = numbers;
    this.size = size;
    this.keys = keys;
    this.matched = matched;
    this.reservations = reservations;
  }

  private CurrentImpression(CurrentImpression impression, double price) {
    this.timestamp = impression.timestamp;
    this.weight = impression.weight;
    this.price = price;
    this.exchangePrice = impression.exchangePrice;
    this.numbers = impression.numbers;
    this.size = impression.size;
    this.keys = impression.keys;
    this.matched = impression.matched;
    this.reservations = impression.reservations;
  }

  /** Returns a copy of this impression that has a bid as its {@link #price}. */
  public CurrentImpression against(double bid) {
    return new CurrentImpression(this, bid);
  }

  /**
   * Whether a reservation has outbid the exchange, and so wins unless the policy names an order.
   */
  public boolean hasBid() {
    return price > exchangePrice;
  }

  /**
   * Whether every order in flight may have the impression, with its weight as the key. The list of
   * orders is then sorted by {@link Order#RANKING}.
   */
  public boolean isUniform() {
    return keys == null;
  }

  /** Whether neither tags nor candidates keep any order from the impression. */
  public boolean matchesAll() {
    return matched == null;
  }

  /** How many orders the policy may give the impression to. */
  public int size() {
    return size;
  }

  /** The {@link Order#number} of the order at an index below {@link #size()}. */
  public int number(int index) {
    return numbers[index];
  }

  public double key(int index) {
    return keys == null ? weight : keys[index];
  }

  /** The impression's key for an order, which must be one that may have it. */
  public double keyFor(Order order) {
    return order.keyOf(weightFor(order));
  }

  public double weightFor(Order order) {
    return matched == null ? weight : matched.weightFor(order.number, weight);
  }

  /**
   * Whether scale × (key − threshold) is above the price. At a price of 0 only the keys are
   * compared, because a tiny product could round to 0.
   */
  public boolean beats(double key, double threshold, double scale) {
    return key > threshold && (price == 0 || scale * (key - threshold) > price);
  }

  /** The rule that every assignment must meet: worth − floor is above the price. */
  public boolean isGainFor(Order order) {
    return beats(keyFor(order), order.floor(), order.scale());
  }

  /** The most that any order which matches the impression would pay beyond its price, or 0. */
  public double bestGain(Rates rates) {
    double best = 0;
    for (int index = (matched == null ? rates.size() : matched.size()) - 1; index >= 0; index--) {
      double gain =
          matched == null
              ? rates.gain(index, weight, price)
              : rates.gain(matched.number(index), matched.weight(index, weight), price);
      best = gain > best ? gain : best;
    }
    return best;
  }

  /** The impression in an immutable form, which can be kept after it has been decided. */
  public MatchedImpression toMatchedImpression() {
    if (matchedImpression == null) {
      matchedImpression =
          matched == null
              ? new MatchedImpression(weight, price, null, null)
              : matched.toMatchedImpression(weight, price);
    }
    return matchedImpression;
  }
}

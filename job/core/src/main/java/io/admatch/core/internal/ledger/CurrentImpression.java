package io.admatch.core.internal.ledger;

import io.admatch.core.Offer;
import org.jspecify.annotations.Nullable;

/**
 * The impression being decided, and the orders that the policy may give it to now, each at an
 * index. Valid until the next one.
 */
public final class CurrentImpression {
  public final long timestamp;
  public final double weight;

  /** What it must gain more than: the exchange's price, or a reservation's bid. */
  public final double price;

  public final double exchangePrice;
  public final MatchingReservations bidders;
  private final int[] numbers;
  private final int size;

  /** Null where every key is the impression's weight. */
  private final double @Nullable [] keys;

  /** Null where it matches all orders. */
  private final @Nullable MatchingOrders matched;

  private @Nullable MatchedImpression match;

  CurrentImpression(
      Offer offer,
      int[] numbers,
      int size,
      double @Nullable [] keys,
      @Nullable MatchingOrders matched,
      MatchingReservations bidders) {
    this.timestamp = offer.timestamp();
    // Adding zero turns -0.0 into 0.0.
    this.weight = offer.weight() + 0.0;
    this.price = offer.price() + 0.0;
    this.exchangePrice = price;
    this.numbers = numbers;
    this.size = size;
    this.keys = keys;
    this.matched = matched;
    this.bidders = bidders;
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
    this.bidders = impression.bidders;
  }

  /** The same impression at a bid above its price. */
  public CurrentImpression against(double bid) {
    return new CurrentImpression(this, bid);
  }

  /** Whether a reservation gets it unless the policy names somebody. */
  public boolean hasBid() {
    return price > exchangePrice;
  }

  /** Whether all orders in flight may have it, by the same weight. They are then in their order. */
  public boolean isUniform() {
    return keys == null;
  }

  /** Whether neither tags nor candidates keep any order from it. */
  public boolean matchesAll() {
    return matched == null;
  }

  public int size() {
    return size;
  }

  public int number(int index) {
    return numbers[index];
  }

  public double key(int index) {
    return keys == null ? weight : keys[index];
  }

  /** For an order that may have it. */
  public double keyFor(Order order) {
    return order.keyOf(weightFor(order));
  }

  public double weightFor(Order order) {
    return matched == null ? weight : matched.weightFor(order.number, weight);
  }

  /** Whether a key is above a threshold by more than the price. A margin may round to 0. */
  public boolean beats(double key, double threshold, double scale) {
    return key > threshold && (price == 0 || scale * (key - threshold) > price);
  }

  /** The rule that every assignment must meet: worth − floor is above the price. */
  public boolean isGainFor(Order order) {
    return beats(keyFor(order), order.floor(), order.scale());
  }

  /** The impression in a form that can be kept. */
  public MatchedImpression match() {
    if (match == null) {
      match =
          matched == null
              ? new MatchedImpression(weight, price, null, null)
              : matched.toMatch(weight, price);
    }
    return match;
  }
}

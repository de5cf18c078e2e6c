package io.admatch.core;

import java.util.Locale;

/**
 * The ways of choosing an order for an impression. {@link Strategy#guarantee} gives each policy's
 * worst case.
 */
public enum Policy {
  /** The randomized doubling algorithm of Charikar, Henzinger and Nguyen. */
  DOUBLING,
  /** Chooses the order whose bill would rise the most. */
  GREEDY,
  /**
   * Chooses the order for which the impression's worth most exceeds an exponentially weighted mean
   * of the order's holdings (Feldman et al., 2009).
   */
  EXPONENTIAL,
  /** Follows a forecast made from the period before, as far as the guarantee allows. */
  ADAPTIVE,
  /**
   * Sets a price on each order's slots, so that the traffic still to come would just fill them. It
   * follows these prices as far as the guarantee allows.
   */
  PLANNED;

  /** Whether the policy's guarantee also holds with exchange prices, targeting and CPMs. */
  public boolean coversMarkets() {
    return switch (this) {
      case GREEDY, EXPONENTIAL, PLANNED -> true;
      case DOUBLING, ADAPTIVE -> false;
    };
  }

  /** The name used in options, metrics and saved state. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

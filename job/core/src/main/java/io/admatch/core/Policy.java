package io.admatch.core;

import java.util.Locale;

/** The allocation policies. {@link Strategy#guarantee} gives each one's worst case. */
public enum Policy {
  /** The randomized doubling algorithm of Charikar, Henzinger and Nguyen. */
  DOUBLING,
  /** Takes the largest immediate gain. */
  GREEDY,
  /** Prices an advertiser by an exponentially weighted mean of its holdings (Feldman et al.). */
  EXPONENTIAL,
  /** Follows a forecast from the period before, behind a guard that keeps the guarantee. */
  ADAPTIVE,
  /** Plans slot prices against the exchange, behind a guard that keeps the guarantee. */
  PLANNED;

  /** Whether its guarantee also holds with exchange prices, targeting and contract CPMs. */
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

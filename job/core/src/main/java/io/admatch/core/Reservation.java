package io.admatch.core;

import java.util.Locale;

/**
 * How an order that is a promise is delivered. Reservations bid against the exchange, ahead of any
 * policy. A later release may improve their pacing, and so decide differently.
 */
public enum Reservation {
  /** In full, and in proportion to the order's own matching traffic. */
  EVEN,
  /** Every match until the goal is met. Without a goal, it is a sponsorship. */
  ASAP;

  /** The name used in a roster. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

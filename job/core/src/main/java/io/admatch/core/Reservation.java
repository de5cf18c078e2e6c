package io.admatch.core;

import java.util.Locale;

/**
 * How a reservation is delivered. A reservation is an order that is a promise, so it bids against
 * the exchange ahead of any policy. A later release may improve the pacing of reservations, and so
 * decide differently.
 */
public enum Reservation {
  /** Delivers the whole goal, spread in proportion to the traffic that the order matches. */
  EVEN,
  /** Takes every match until the goal is met. An ASAP order without a goal is a sponsorship. */
  ASAP;

  /** The name used in a roster. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package io.admatch.core.internal.reservation;

import io.admatch.core.internal.ledger.Order;

/** The reservation that leads for an impression, and the highest price that it would displace. */
public record Bid(Order order, double amount) {
  public boolean isUnlimited() {
    return amount == BidTable.UNLIMITED;
  }
}

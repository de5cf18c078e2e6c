package io.admatch.core.internal.reservation;

import io.admatch.core.internal.ledger.Account;

/** The reservation that leads for an impression, and the highest price that it would displace. */
public record Bid(Account account, double amount) {
  public boolean isUnlimited() {
    return amount == Board.UNLIMITED;
  }
}

package io.admatch.core.internal.ledger;

import java.util.ArrayList;
import java.util.List;

/** Which accounts are in flight at a time. Each answer is kept for the span in which it holds. */
public final class InFlight {
  /**
   * Those that the policy decides for, in {@link Account#ORDER}, and their numbers. Another answer
   * is another object.
   */
  public static final class Ranking {
    public final Account[] accounts;
    final int[] numbers;

    private Ranking(List<Account> ranked) {
      accounts = ranked.toArray(Account[]::new);
      numbers = ranked.stream().mapToInt(account -> account.number).toArray();
    }
  }

  private static final Ranking NOBODY = new Ranking(List.of());

  private final Accounts accounts;
  private Ranking ranking = NOBODY;
  private long rankingFrom;
  private long rankingUntil;

  /** Whether anybody is in flight in that span, be it a reservation. */
  private boolean hasAny;

  /** One that was in flight when last asked, and most likely still is. */
  private int witness;

  InFlight(Accounts accounts) {
    this.accounts = accounts;
  }

  void forget() {
    rankingUntil = rankingFrom;
  }

  /** This costs as much as the roster is long, each time a flight's edge is crossed. */
  Ranking at(long time) {
    if (time < rankingFrom || time >= rankingUntil) {
      rankingFrom = Long.MIN_VALUE;
      rankingUntil = Long.MAX_VALUE;
      hasAny = false;
      List<Account> inFlight = new ArrayList<>();
      for (Account account : accounts.ranked()) {
        narrow(account.from(), time);
        narrow(account.until(), time);
        hasAny |= account.isInFlightAt(time);
        if (account.reserved == null && account.isInFlightAt(time)) {
          inFlight.add(account);
        }
      }
      ranking = new Ranking(inFlight);
    }
    return ranking;
  }

  private void narrow(long edge, long time) {
    if (edge <= time) {
      rankingFrom = Math.max(rankingFrom, edge);
    } else {
      rankingUntil = Math.min(rankingUntil, edge);
    }
  }

  boolean hasAnyAt(long time) {
    if (time >= rankingFrom && time < rankingUntil) {
      return hasAny;
    }
    for (int tried = 0; tried < accounts.size(); tried++) {
      if (accounts.get(witness).isInFlightAt(time)) {
        return true;
      }
      witness = (witness + 1) % accounts.size();
    }
    at(time);
    return hasAny;
  }
}

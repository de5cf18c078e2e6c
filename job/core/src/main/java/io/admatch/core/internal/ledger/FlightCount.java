package io.admatch.core.internal.ledger;

import io.admatch.core.Advertiser;
import java.math.BigInteger;

/** What one flight has been credited, over all periods. */
public final class FlightCount {
  public final String advertiser;

  /**
   * The flight's start when its count began, which tells it from the advertiser's other flights.
   */
  public final long origin;

  private long end;
  private long credited;

  /** The end of the latest period that has opened for it. */
  private long latestEnd = Long.MIN_VALUE;

  /** The slots of that period that are still empty. */
  private long latestRoom;

  FlightCount(String advertiser, long origin) {
    this.advertiser = advertiser;
    this.origin = origin;
  }

  /**
   * Spreads what is left of the goal over what is left of the flight, and returns a period's part.
   */
  int open(Advertiser terms, long periodStart, long periodEnd) {
    // The period before may still be open, so what it has not filled yet is no shortfall so far.
    long promised = credited + (latestEnd == periodStart ? latestRoom : 0);
    BigInteger left = BigInteger.valueOf(Math.max(0, terms.flightCapacity() - promised));
    BigInteger from = BigInteger.valueOf(Math.max(periodStart, terms.start()));
    BigInteger here = BigInteger.valueOf(Math.min(periodEnd, terms.end())).subtract(from);
    BigInteger rest = BigInteger.valueOf(terms.end()).subtract(from);
    long roundedUp =
        left.multiply(here).add(rest).subtract(BigInteger.ONE).divide(rest).longValueExact();
    int capacity = (int) Math.min(terms.capacity(), roundedUp);
    enter(terms, periodEnd, capacity);
    return capacity;
  }

  /** Takes note of a period that has opened, with so many slots set aside. */
  void enter(Advertiser terms, long periodEnd, int slots) {
    end = terms.end();
    if (periodEnd > latestEnd) {
      latestEnd = periodEnd;
      latestRoom = slots;
    }
  }

  public long end() {
    return end;
  }

  void setEnd(long newEnd) {
    end = newEnd;
  }

  public long credited() {
    return credited;
  }

  public long latestEnd() {
    return latestEnd;
  }

  public long latestRoom() {
    return latestRoom;
  }

  public void restore(long savedEnd, long savedCredited, long savedLatestEnd, long savedRoom) {
    end = savedEnd;
    credited = savedCredited;
    latestEnd = savedLatestEnd;
    latestRoom = savedRoom;
  }

  void credit(long periodEnd) {
    credited++;
    latestRoom -= periodEnd == latestEnd && latestRoom > 0 ? 1 : 0;
  }
}

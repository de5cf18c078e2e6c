package io.admatch.core.internal.ledger;

import io.admatch.core.Advertiser;
import java.math.BigInteger;

/** How many impressions one flight of an order has been credited, over all periods. */
public final class FlightCount {
  public final String orderId;

  /** The flight's start when its count began, which tells it from the order's other flights. */
  public final long origin;

  private long end;
  private long credited;

  /** The end of the latest period that has opened for this flight. */
  private long latestEnd = Long.MIN_VALUE;

  /** How many of the order's slots in the latest period are still empty. */
  private long latestRoom;

  FlightCount(String orderId, long origin) {
    this.orderId = orderId;
    this.origin = origin;
  }

  /**
   * Returns the order's capacity in a period that is opening: what is left of the goal, times the
   * period's share of the flight's remaining time, rounded up and at most the capacity in the
   * terms.
   */
  int open(Advertiser terms, long periodStart, long periodEnd) {
    // The period before may still be open, so its empty slots count as if they will be filled.
    long promised = credited + (latestEnd == periodStart ? latestRoom : 0);
    BigInteger left = BigInteger.valueOf(Math.max(0, terms.flightCapacity() - promised));
    BigInteger from = BigInteger.valueOf(Math.max(periodStart, terms.start()));
    BigInteger timeInPeriod = BigInteger.valueOf(Math.min(periodEnd, terms.end())).subtract(from);
    BigInteger timeLeft = BigInteger.valueOf(terms.end()).subtract(from);
    long roundedUp =
        left.multiply(timeInPeriod)
            .add(timeLeft)
            .subtract(BigInteger.ONE)
            .divide(timeLeft)
            .longValueExact();
    int capacity = (int) Math.min(terms.capacity(), roundedUp);
    enter(terms, periodEnd, capacity);
    return capacity;
  }

  /** Records that a period has opened, in which the order has the given number of slots. */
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

package io.admatch.core.internal.reservation;

import io.admatch.core.Advertiser;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * The goal that one reservation works towards in one period: that of its flight, or the period's.
 */
final class PeriodGoal {
  /** The goal of a sponsorship. */
  private static final long NONE = Long.MAX_VALUE;

  private final Order order;
  private final Ledger ledger;
  private long impressions = NONE;
  private long start;
  private long end = Long.MAX_VALUE;

  /** The most that one period may have. */
  private int limit;

  /** Whether the order joined a period in progress, and has yet to get its share of the goal. */
  private boolean isJoining;

  PeriodGoal(Order order, Ledger ledger) {
    this.order = order;
    this.ledger = ledger;
  }

  /** Takes in the terms with which the order enters the period. */
  void enter(Advertiser terms, boolean isInProgress) {
    limit = terms.capacity();
    isJoining = isInProgress && hasLimit();
    if (!isOfAFlight()) {
      impressions = hasLimit() ? limit : NONE;
    }
    follow(terms);
  }

  /** Takes in a new capacity before the period has begun, and returns whether there is one. */
  boolean enterAgain(Advertiser terms) {
    boolean hasChanged = terms.reservation() != null && terms.capacity() != limit;
    if (hasChanged) {
      enter(terms, isJoining);
    }
    return hasChanged;
  }

  /** Takes in new dates or a new flight capacity, and returns whether there are any. */
  boolean follow(Advertiser terms) {
    if (!isOfAFlight() && !exists()) {
      ledger.flights.enterSponsorship(terms, ledger.end);
    }
    return isOfAFlight()
        ? terms.flightCapacity() > 0 && set(terms.flightCapacity(), terms.start(), terms.end())
        : set(impressions, order.from(), order.until());
  }

  private boolean set(long newImpressions, long newStart, long newEnd) {
    boolean hasChanged = newImpressions != impressions || newStart != start || newEnd != end;
    impressions = newImpressions;
    start = newStart;
    end = newEnd;
    return hasChanged;
  }

  /** Cuts a joiner's goal for the period to its share of the time that is left. */
  void prorate(long now) {
    if (isJoining && !isOfAFlight()) {
      isJoining = false;
      double rest = ((double) ledger.end - now) / ((double) ledger.end - ledger.start);
      impressions = rest > 0 && rest < 1 ? (long) Math.ceil(rest * impressions) : impressions;
    }
  }

  boolean exists() {
    return impressions != NONE;
  }

  boolean isOfAFlight() {
    return order.goal() != null;
  }

  /** Whether the order is paused, removed, or replaced by terms that begin after this flight. */
  boolean isStopped() {
    return order.from() == order.until() || (isOfAFlight() && order.from() >= end);
  }

  long impressions() {
    return impressions;
  }

  long start() {
    return start;
  }

  long end() {
    return end;
  }

  int limit() {
    return limit;
  }

  boolean hasLimit() {
    return limit < Advertiser.MAX_CAPACITY;
  }

  long delivered() {
    return order.goal() == null ? order.credited() : order.goal().count().credited();
  }

  /** What has been delivered in this and earlier periods. */
  long deliveredByPeriodsEnd() {
    if (!exists()) {
      // A period that an earlier release saved has impressions that the count lacks.
      return Math.max(order.credited(), ledger.flights.sponsoredUntil(order.id, ledger.end));
    }
    return order.goal() == null
        ? order.credited()
        : Math.max(0, ledger.flights.creditedUntil(order.goal().count(), ledger.end));
  }

  long left() {
    return Math.max(0, impressions - delivered());
  }

  void write(ByteWriter out) {
    out.varLong(impressions).varLong(start).varLong(end).varLong(limit).flag(isJoining);
  }

  void read(ByteReader in) {
    set(in.varLong(), in.varLong(), in.varLong());
    limit = in.varInt();
    isJoining = in.flag();
  }
}

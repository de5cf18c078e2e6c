package io.admatch.core.internal.reservation.plan;

import io.admatch.core.Advertiser;
import io.admatch.core.Reservation;
import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * Those terms of a reservation that shape its delivery.
 *
 * @param flightGoal the goal from start to end, or 0 if the order has none
 * @param periodLimit the most that one period may have. Without a flight goal, it is the goal of
 *     each period. {@link Advertiser#MAX_CAPACITY} means none.
 * @param isActive false while the order is paused, or no longer a reservation on the roster
 */
public record Booking(
    String id,
    Targeting targeting,
    long start,
    long end,
    long flightGoal,
    int periodLimit,
    boolean isAsap,
    int rank,
    double cpm,
    boolean isActive) {

  public static Booking of(Advertiser terms, Targeting parsedTags) {
    return new Booking(
        terms.id(),
        parsedTags,
        terms.start(),
        terms.end(),
        terms.flightCapacity(),
        terms.capacity(),
        terms.reservation() == Reservation.ASAP,
        terms.reservationRank(),
        terms.contractCpm(),
        !terms.paused());
  }

  public Booking inactive() {
    return new Booking(
        id, targeting, start, end, flightGoal, periodLimit, isAsap, rank, cpm, false);
  }

  Booking until(long newEnd) {
    return new Booking(
        id, targeting, start, newEnd, flightGoal, periodLimit, isAsap, rank, cpm, isActive);
  }

  public boolean hasPeriodLimit() {
    return periodLimit < Advertiser.MAX_CAPACITY;
  }

  public boolean isSponsorship() {
    return flightGoal == 0 && !hasPeriodLimit();
  }

  public boolean wantsImpressionsAfter(long time) {
    return isActive && end > time;
  }

  public void write(ByteWriter out) {
    out.text(id).text(targeting.text()).varLong(start).varLong(end).varLong(flightGoal);
    out.varLong(periodLimit).flag(isAsap).varLong(rank).real(cpm).flag(isActive);
  }

  public static Booking read(ByteReader in) {
    return new Booking(
        in.text(),
        Targeting.parse(in.text()),
        in.varLong(),
        in.varLong(),
        in.varLong(),
        in.varInt(),
        in.flag(),
        in.varInt(),
        in.real(),
        in.flag());
  }
}

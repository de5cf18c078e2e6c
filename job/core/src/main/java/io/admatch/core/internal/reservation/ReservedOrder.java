package io.admatch.core.internal.reservation;

import io.admatch.core.Advertiser;
import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.reservation.forecast.Audience;
import io.admatch.core.internal.reservation.forecast.Forecaster;
import io.admatch.core.internal.reservation.forecast.MatchForecast;
import io.admatch.core.internal.reservation.plan.Booking;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/** What is kept of one reservation from period to period, from when it comes on the roster. */
final class ReservedOrder {
  private Booking booking;
  private final Audience audience;
  final FlightProgress flight = new FlightProgress();
  final BidLevel level = new BidLevel();

  // Until when the roster has a use for this order, and until when an open period has.
  private long listedUntil = Long.MIN_VALUE;
  private long usedUntil = Long.MIN_VALUE;

  /** Once this is set, a period that still needs the order must look it up again. */
  boolean isForgotten;

  /** Creates an order that is not on the roster yet. */
  ReservedOrder(String id, Audience audience) {
    this(
        new Booking(
            id,
            audience.targeting(),
            Long.MIN_VALUE,
            Long.MAX_VALUE,
            0,
            Advertiser.MAX_CAPACITY,
            /* isAsap= */ false,
            0,
            0,
            /* isActive= */ false),
        audience);
  }

  private ReservedOrder(Booking booking, Audience audience) {
    this.audience = audience;
    this.booking = booking;
    tellAudience();
  }

  Booking booking() {
    return booking;
  }

  MatchForecast forecast() {
    return audience.forecast();
  }

  /** All matches since the order came on the roster. */
  long matches() {
    return audience.matches();
  }

  long neededUntil() {
    return Math.max(listedUntil, usedUntil);
  }

  void useUntil(long time) {
    usedUntil = Math.max(usedUntil, time);
  }

  /** Takes in the order's row of the roster, and returns whether that changes its booking. */
  boolean list(Advertiser terms) {
    if (!terms.requiredTags().equals(audience.targeting().text())) {
      audience.retarget(Targeting.parse(terms.requiredTags()));
    }
    listedUntil = terms.end();
    return book(Booking.of(terms, audience.targeting()));
  }

  /** Notes that the order is no reservation on the roster now, and returns whether that is news. */
  boolean unlist(long now) {
    listedUntil = Math.min(listedUntil, now);
    return book(booking.inactive());
  }

  private boolean book(Booking next) {
    if (next.equals(booking)) {
      return false;
    }
    if (next.start() >= booking.end() || (booking.flightGoal() == 0 && next.flightGoal() > 0)) {
      flight.beginAnother(matches());
    } else if (next.start() != booking.start()
        || next.end() != booking.end()
        || next.flightGoal() != booking.flightGoal()
        || next.isActive() != booking.isActive()) {
      flight.paceAfresh();
    }
    booking = next;
    tellAudience();
    return true;
  }

  private void tellAudience() {
    audience.setFlight(booking.start(), booking.isActive() ? booking.end() : Long.MIN_VALUE);
  }

  void write(ByteWriter out) {
    booking.write(out);
    audience.write(out.varLong(listedUntil).varLong(usedUntil));
    flight.write(out);
    level.write(out);
  }

  static ReservedOrder read(ByteReader in, Forecaster forecaster) {
    ReservedOrder order = restore(Booking.read(in), in, forecaster);
    order.audience.read(in);
    order.flight.read(in);
    order.level.read(in);
    return order;
  }

  private static ReservedOrder restore(Booking booking, ByteReader in, Forecaster forecaster) {
    ReservedOrder order =
        new ReservedOrder(booking, forecaster.restore(booking.id(), booking.targeting()));
    order.listedUntil = in.varLong();
    order.usedUntil = in.varLong();
    return order;
  }

  /** Reads an order that release 3 saved. The roster then supplies the terms that it lacks. */
  static ReservedOrder readRelease3(ByteReader in, Forecaster forecaster) {
    String id = in.text();
    Targeting targeting = Targeting.parse(in.text());
    in.skip(2, 0); // The impressions and matches of an unfinished hour.
    Booking booking =
        new Booking(
            id,
            targeting,
            in.varLong(),
            in.varLong(),
            in.varLong(),
            Advertiser.MAX_CAPACITY,
            /* isAsap= */ false,
            0,
            0,
            /* isActive= */ !in.flag());
    ReservedOrder order = restore(booking, in, forecaster);
    order.audience.readRelease3(in);
    order.flight.resume(in.real(), in.varLong(), forecaster.now());
    // The pace since the last change, and estimates that the plan replaces.
    in.skip(0, 1);
    in.skip(2, 4);
    order.level.read(in);
    return order;
  }
}

package io.admatch.core.internal.reservation.plan;

import io.admatch.core.internal.reservation.forecast.WeekCurve;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * What a plan needs to know of one order.
 *
 * @param delivered what the order has been credited towards its flight goal
 * @param matches the matches that it can expect. With beacons, only those count in which its ad
 *     would be shown.
 * @param upside the factor by which its matches may well exceed those expected
 */
public record OrderDemand(Booking booking, long delivered, WeekCurve matches, double upside) {
  public void write(ByteWriter out) {
    booking.write(out);
    matches.write(out.varLong(delivered));
    out.real(upside);
  }

  public static OrderDemand read(ByteReader in) {
    return new OrderDemand(Booking.read(in), in.varLong(), WeekCurve.read(in), in.real());
  }
}

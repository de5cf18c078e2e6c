package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.reservation.Reservations;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * The byte format of a segment's forecasts and delivery plan: version 2, followed by what {@link
 * Reservations#write} writes. Release 3 wrote version 1, which has no plan.
 */
public final class PacingFormat {
  private static final int VERSION = 2;

  private PacingFormat() {}

  public static byte[] write(Segment segment) {
    ByteWriter out = new ByteWriter().varLong(VERSION);
    segment
        .reservations()
        .write(out, segment.periods().stream().map(period -> period.engine().auction()).toList());
    return out.take();
  }

  public static void read(byte[] saved, Reservations into) {
    ByteReader.read(saved, VERSION, "the pacing of reservations", into::read);
  }
}

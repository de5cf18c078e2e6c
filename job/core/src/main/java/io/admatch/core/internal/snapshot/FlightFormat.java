package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.ledger.FlightCount;
import io.admatch.core.internal.ledger.FlightCounts;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * The saved counts of a segment's flights.
 *
 * <pre>
 * version 2
 * for each flight, to the end: order id, origin, end, credited, the latest period's end and room,
 *   and from version 2 whether it is a sponsorship's count
 * </pre>
 */
public final class FlightFormat {
  private static final int VERSION = 2;

  private FlightFormat() {}

  public static byte[] write(FlightCounts counts) {
    ByteWriter out = new ByteWriter().varLong(VERSION);
    for (FlightCount count : counts.all()) {
      out.text(count.orderId).varLong(count.origin).varLong(count.end()).varLong(count.credited());
      out.varLong(count.latestEnd())
          .varLong(count.latestRoom())
          .flag(counts.isOfASponsorship(count));
    }
    return out.take();
  }

  public static void read(byte[] saved, FlightCounts into) {
    ByteReader.read(saved, VERSION, "a flight's count", in -> readCounts(in, into));
  }

  private static FlightCounts readCounts(ByteReader in, FlightCounts counts) {
    while (in.hasMore()) {
      String orderId = in.text();
      long origin = in.varLong();
      long end = in.varLong();
      long credited = in.varLong();
      long latestEnd = in.varLong();
      long latestRoom = in.varLong();
      boolean isSponsorship = in.version() >= 2 && in.flag();
      (isSponsorship ? counts.sponsorship(orderId, origin) : counts.count(orderId, origin))
          .restore(end, credited, latestEnd, latestRoom);
    }
    return counts;
  }
}

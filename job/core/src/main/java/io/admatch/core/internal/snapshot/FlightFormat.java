package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.ledger.FlightCount;
import io.admatch.core.internal.ledger.FlightCounts;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * The saved counts of a segment's flights.
 *
 * <pre>
 * version 1
 * for each flight, to the end: advertiser, origin, end, credited, the latest period's end and room
 * </pre>
 */
public final class FlightFormat {
  private static final int VERSION = 1;

  private FlightFormat() {}

  public static byte[] write(FlightCounts book) {
    ByteWriter out = new ByteWriter().varLong(VERSION);
    for (FlightCount count : book.all()) {
      out.text(count.advertiser)
          .varLong(count.origin)
          .varLong(count.end())
          .varLong(count.credited());
      out.varLong(count.latestEnd()).varLong(count.latestRoom());
    }
    return out.take();
  }

  public static void read(byte[] saved, FlightCounts into) {
    ByteReader.read(saved, VERSION, "a flight's count", in -> readCounts(in, into));
  }

  private static FlightCounts readCounts(ByteReader in, FlightCounts book) {
    while (in.hasMore()) {
      FlightCount count = book.count(in.text(), in.varLong());
      count.restore(in.varLong(), in.varLong(), in.varLong(), in.varLong());
    }
    return book;
  }
}

package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.bytes.ByteWriter;
import io.admatch.core.internal.ledger.FlightBook;
import io.admatch.core.internal.ledger.FlightCount;

/** The saved counts of a segment's flights. */
public final class FlightFormat {
  private FlightFormat() {}

  public static void write(FlightBook book, ByteWriter out) {
    for (FlightCount count : book.all()) {
      out.text(count.advertiser)
          .varLong(count.origin)
          .varLong(count.end)
          .varLong(count.credited)
          .varLong(count.latestEnd)
          .varLong(count.latestRoom);
    }
  }

  public static void read(ByteReader in, FlightBook book) {
    while (in.hasMore()) {
      FlightCount count = book.count(in.text(), in.varLong());
      count.end = in.varLong();
      count.credited = in.varLong();
      count.latestEnd = in.varLong();
      count.latestRoom = in.varLong();
    }
  }
}

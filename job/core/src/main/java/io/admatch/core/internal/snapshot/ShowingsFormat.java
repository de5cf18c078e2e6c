package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.beacon.Showings;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * The byte format of what a segment's beacons have taught: version 1, then {@link Showings#write}.
 */
public final class ShowingsFormat {
  private static final int VERSION = 1;

  private ShowingsFormat() {}

  public static byte[] write(Showings showings) {
    ByteWriter out = new ByteWriter().varLong(VERSION);
    showings.write(out);
    return out.take();
  }

  public static void read(byte[] saved, Showings into) {
    ByteReader.read(saved, VERSION, "the shares of ads shown", into::read);
  }
}

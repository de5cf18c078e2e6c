package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.reservation.Pacing;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * The byte format of what a segment has learned for pacing its reservations: version 1, followed by
 * what {@link Pacing#write} writes.
 */
public final class PacingFormat {
  private static final int VERSION = 1;

  private PacingFormat() {}

  public static byte[] write(Pacing pacing) {
    ByteWriter out = new ByteWriter().varLong(VERSION);
    pacing.write(out);
    return out.take();
  }

  public static void read(byte[] saved, Pacing into) {
    ByteReader.read(saved, VERSION, "the pacing of reservations", into::read);
  }
}

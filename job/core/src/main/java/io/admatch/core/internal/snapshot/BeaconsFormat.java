package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.beacon.SegmentBeacons;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * The byte format of what a segment's beacons have taught: version 1, then {@link
 * SegmentBeacons#write}.
 */
public final class BeaconsFormat {
  private static final int VERSION = 1;

  private BeaconsFormat() {}

  public static byte[] write(SegmentBeacons segmentBeacons) {
    ByteWriter out = new ByteWriter().varLong(VERSION);
    segmentBeacons.write(out);
    return out.take();
  }

  public static void read(byte[] saved, SegmentBeacons into) {
    ByteReader.read(saved, VERSION, "the shares of ads shown", into::read);
  }
}

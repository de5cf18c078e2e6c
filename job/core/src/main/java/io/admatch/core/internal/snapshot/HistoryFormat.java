package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.policy.TrafficCurve;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;

/**
 * A closed period's traffic, as it is saved for the next.
 *
 * <pre>
 * version 1
 * for each of the 48 bins: impressions, the sum of their weights' logarithms
 * </pre>
 */
public final class HistoryFormat {
  private static final int VERSION = 1;

  private HistoryFormat() {}

  public static byte[] write(TrafficCurve history) {
    ByteWriter out = new ByteWriter().varLong(VERSION);
    history.write(out);
    return out.take();
  }

  public static TrafficCurve read(byte[] saved) {
    return ByteReader.read(saved, VERSION, "a traffic history", TrafficCurve::read);
  }
}

package io.admatch.core.internal.util;

import java.util.Arrays;

/**
 * A time that traffic has surely reached: the earliest of its last three different timestamps. So
 * neither a stray impression nor a stray bid request with many impressions can move it.
 */
public final class ReachedTime {
  private static final int WITNESSES = 3;

  private final long[] latest = new long[WITNESSES];

  public ReachedTime() {
    Arrays.fill(latest, -TrafficClock.FARTHEST);
  }

  public void observe(long timestamp) {
    long time = TrafficClock.clamp(timestamp);
    if (time != latest[WITNESSES - 1]) {
      System.arraycopy(latest, 1, latest, 0, WITNESSES - 1);
      latest[WITNESSES - 1] = time;
    }
  }

  public long time() {
    long earliest = Long.MAX_VALUE;
    for (long witness : latest) {
      earliest = Math.min(earliest, witness);
    }
    return earliest;
  }

  public void write(ByteWriter out) {
    Arrays.stream(latest).forEach(out::varLong);
  }

  public void read(ByteReader in) {
    Arrays.setAll(latest, i -> in.varLong());
  }
}

package io.admatch.core.internal.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads what {@link ByteWriter} wrote. */
public final class ByteReader {
  private final ByteBuffer bytes;
  private int version;

  public ByteReader(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes);
  }

  public boolean hasMore() {
    return bytes.hasRemaining();
  }

  public long varLong() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  public int varInt() {
    return Math.toIntExact(varLong());
  }

  public boolean flag() {
    return varLong() != 0;
  }

  public double real() {
    return bytes.getDouble();
  }

  public byte[] bytes() {
    byte[] value = new byte[varInt()];
    bytes.get(value);
    return value;
  }

  public double[] reals() {
    double[] values = new double[varInt()];
    Arrays.setAll(values, i -> real());
    return values;
  }

  public double[] floats() {
    double[] values = new double[varInt()];
    Arrays.setAll(values, i -> bytes.getFloat());
    return values;
  }

  public String text() {
    return new String(bytes(), UTF_8);
  }

  /** Reads a format version, and refuses one that a later release wrote. */
  public int version(int known, String what) {
    long saved = varLong();
    if (saved < 1 || saved > known) {
      throw new IllegalStateException(
          "%s was saved in format %d; this release reads up to format %d"
              .formatted(what, saved, known));
    }
    version = (int) saved;
    return version;
  }

  /** The format version that has been read. */
  public int version() {
    return version;
  }
}

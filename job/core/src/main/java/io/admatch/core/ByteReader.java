package io.admatch.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/** Reads what {@link ByteWriter} wrote. */
final class ByteReader {
  private final ByteBuffer bytes;

  ByteReader(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes);
  }

  boolean hasMore() {
    return bytes.hasRemaining();
  }

  long count() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  int smallCount() {
    return Math.toIntExact(count());
  }

  boolean flag() {
    return count() != 0;
  }

  double real() {
    return bytes.getDouble();
  }

  byte[] bytes() {
    byte[] value = new byte[smallCount()];
    bytes.get(value);
    return value;
  }

  float[] floats() {
    float[] values = new float[smallCount()];
    for (int i = 0; i < values.length; i++) {
      values[i] = bytes.getFloat();
    }
    return values;
  }

  String text() {
    return new String(bytes(), UTF_8);
  }

  /** Reads a format version, and refuses one that a later release wrote. */
  void expectVersion(int known, String what) {
    long version = count();
    if (version != known) {
      throw new IllegalStateException(
          "%s was saved in format %d; this release reads format %d"
              .formatted(what, version, known));
    }
  }
}

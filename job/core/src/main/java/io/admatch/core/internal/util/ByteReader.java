package io.admatch.core.internal.util;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;

/** Reads what {@link ByteWriter} wrote. */
public final class ByteReader {
  private final ByteBuffer bytes;
  private final String what;
  private final int version;

  private ByteReader(byte[] bytes, String what, int version) {
    this.bytes = ByteBuffer.wrap(bytes);
    this.what = what;
    this.version = version;
  }

  /**
   * Reads bytes that begin with their format's version, and refuses a later release's format.
   *
   * @param newest the newest version that this release can read
   * @param what the name of the saved thing, for error messages
   * @param reader decodes the bytes after the version, and must consume all of them
   */
  public static <T> T read(byte[] bytes, int newest, String what, Function<ByteReader, T> reader) {
    int version = bytes.length == 0 ? 0 : bytes[0];
    if (version < 1 || version > newest) {
      throw new UnreadableStateException(
          "%s was saved in format %d; this release reads up to format %d"
              .formatted(what, version, newest));
    }
    ByteReader in = new ByteReader(bytes, what, version);
    in.bytes.position(1);
    return in.readAll(reader);
  }

  /**
   * Reads a part that is stored separately, has no version byte and shares this reader's version.
   */
  public <T> T readPart(byte[] part, Function<ByteReader, T> reader) {
    return new ByteReader(part, what, version).readAll(reader);
  }

  private <T> T readAll(Function<ByteReader, T> reader) {
    T result;
    try {
      result = reader.apply(this);
    } catch (BufferUnderflowException e) {
      throw damaged("it ends too soon");
    }
    if (hasMore()) {
      throw damaged(bytes.remaining() + " bytes are left over");
    }
    return result;
  }

  public UnreadableStateException damaged(String why) {
    return new UnreadableStateException(
        "the saved state of %s is damaged: %s".formatted(what, why));
  }

  /** Reads the number of items that follow, each of which must take at least one byte. */
  public int length() {
    long length = varLong();
    if (length < 0 || length > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    return (int) length;
  }

  /** Reads a whole number of eight bytes, which only formats 1 and 2 have. */
  public long fixedLong() {
    return bytes.getLong();
  }

  /** Reads a whole number of four bytes, which only formats 1 and 2 have. */
  public int fixedInt() {
    return bytes.getInt();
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
    byte[] value = new byte[length()];
    bytes.get(value);
    return value;
  }

  public double[] reals() {
    double[] values = new double[length()];
    Arrays.setAll(values, i -> real());
    return values;
  }

  /** Reads a length and that many floats, which only formats 1 and 2 have. */
  public double[] floats() {
    double[] values = new double[length()];
    Arrays.setAll(values, i -> bytes.getFloat());
    return values;
  }

  public void fixedFloats(float[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = bytes.getFloat();
    }
  }

  /** Skips fields that only an earlier release had a use for: whole numbers, and then reals. */
  public void skip(int varLongs, int reals) {
    for (int i = 0; i < varLongs; i++) {
      varLong();
    }
    for (int i = 0; i < reals; i++) {
      real();
    }
  }

  public int[] ints() {
    int[] values = new int[length()];
    Arrays.setAll(values, i -> bytes.getInt());
    return values;
  }

  public String text() {
    return new String(bytes(), UTF_8);
  }

  public int version() {
    return version;
  }
}

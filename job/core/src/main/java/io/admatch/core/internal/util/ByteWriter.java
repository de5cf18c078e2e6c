package io.admatch.core.internal.util;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Appends the primitives of the saved-state format. {@link ByteReader} reads them back. */
public final class ByteWriter {
  private static final VarHandle DOUBLES =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);

  private byte[] bytes = new byte[64];
  private int size;

  public int size() {
    return size;
  }

  /** Writes seven bits in each byte, low bits first, so that a small count takes one byte. */
  public ByteWriter varLong(long value) {
    reserve(10);
    while ((value & ~0x7FL) != 0) {
      bytes[size++] = (byte) (value | 0x80);
      value >>>= 7;
    }
    bytes[size++] = (byte) value;
    return this;
  }

  public ByteWriter flag(boolean value) {
    return varLong(value ? 1 : 0);
  }

  public ByteWriter real(double value) {
    reserve(Double.BYTES);
    DOUBLES.set(bytes, size, value);
    size += Double.BYTES;
    return this;
  }

  /** Writes floats of four bytes each, without their count. */
  public ByteWriter fixedFloats(float[] values) {
    reserve(Float.BYTES * values.length);
    ByteBuffer.wrap(bytes, size, Float.BYTES * values.length).asFloatBuffer().put(values);
    size += Float.BYTES * values.length;
    return this;
  }

  /** Writes a count, and then four bytes for each number. */
  public ByteWriter ints(int[] values) {
    varLong(values.length).reserve(Integer.BYTES * values.length);
    ByteBuffer.wrap(bytes, size, Integer.BYTES * values.length).asIntBuffer().put(values);
    size += Integer.BYTES * values.length;
    return this;
  }

  public ByteWriter bytes(byte[] value) {
    varLong(value.length).reserve(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
    return this;
  }

  public ByteWriter reals(double[] values) {
    varLong(values.length);
    Arrays.stream(values).forEach(this::real);
    return this;
  }

  public ByteWriter text(String value) {
    return bytes(value.getBytes(UTF_8));
  }

  /** Returns what was written, and empties the writer. */
  public byte[] take() {
    byte[] written = Arrays.copyOf(bytes, size);
    size = 0;
    return written;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, size * 2));
    }
  }
}

package io.admatch.formats.internal.events;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * A growing array of bytes for one thread. Unlike {@link java.io.ByteArrayOutputStream}, it takes
 * no lock for each write.
 */
final class ByteSink extends OutputStream {
  private static final int LONGEST_DECIMAL = String.valueOf(Long.MIN_VALUE).length();

  private byte[] bytes = new byte[256];
  private int size;

  @Override
  public void write(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
  }

  @Override
  public void write(byte[] source, int offset, int length) {
    reserve(length);
    System.arraycopy(source, offset, bytes, size, length);
    size += length;
  }

  /** Writes text that is known to be ASCII. */
  @SuppressWarnings(
      "deprecation") // That method is exact for ASCII, and copies without a new array.
  void writeAscii(String text) {
    reserve(text.length());
    text.getBytes(0, text.length(), bytes, size);
    size += text.length();
  }

  void writeDecimal(long number) {
    reserve(LONGEST_DECIMAL);
    size = NumberOutput.outputLong(number, bytes, size);
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * size));
    }
  }

  void reset() {
    size = 0;
  }

  int size() {
    return size;
  }

  byte[] copyFrom(int start) {
    return Arrays.copyOfRange(bytes, start, size);
  }

  byte[] toByteArray() {
    return copyFrom(0);
  }

  void writeTo(OutputStream out) throws IOException {
    out.write(bytes, 0, size);
  }
}

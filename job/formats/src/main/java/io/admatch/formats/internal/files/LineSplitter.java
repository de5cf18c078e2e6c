package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.values.Limits;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits a stream into lines at LF, CRLF or CR, in bounded memory and with look-ahead. A line that
 * is not UTF-8 is read as Windows-1252, unless the file has already shown itself to be UTF-8.
 */
final class LineSplitter implements Closeable {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final int SAMPLE_LINES = 1000;
  private static final int SAMPLE_BYTES = 4 * Limits.RECORD_BYTES;

  /**
   * A line of over this many bytes stops the command, and is not just rejected. A small compressed
   * file can unpack to a line that practically never ends.
   */
  private static final long ENDLESS_BYTES = 256L << 20;

  private final InputStream in;
  private final byte[] buffer = new byte[64 * 1024];
  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
  private final Deque<Line> ahead = new ArrayDeque<>();
  private int position;
  private int limit;
  private long number;
  private boolean afterCarriageReturn;
  private boolean provenUtf8;
  private boolean assumedWindows;

  LineSplitter(InputStream in) {
    this.in = in;
  }

  @Nullable Line next() throws IOException {
    return ahead.isEmpty() ? read() : ahead.removeFirst();
  }

  /** Puts a line back, so that {@link #next} returns it again. */
  void pushBack(Line line) {
    ahead.addFirst(line);
  }

  /**
   * Returns up to a thousand coming lines without consuming them. A line that is over the size
   * limit is cut short.
   */
  List<String> sample() throws IOException {
    long bytes = ahead.stream().mapToLong(line -> line.bytes.length).sum();
    while (ahead.size() < SAMPLE_LINES && bytes < SAMPLE_BYTES) {
      Line line = read();
      if (line == null) {
        break;
      }
      ahead.addLast(line);
      bytes += line.bytes.length;
    }
    return ahead.stream().map(line -> line.text).toList();
  }

  @Nullable Charset assumedEncoding() {
    return assumedWindows ? WINDOWS : null;
  }

  private @Nullable Line read() throws IOException {
    pending.reset();
    long size = 0;
    while (fill()) {
      if (afterCarriageReturn && buffer[position] == '\n') {
        position++;
        afterCarriageReturn = false;
        continue;
      }
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      if (size <= Limits.RECORD_BYTES) {
        pending.write(buffer, start, position - start);
      }
      size += position - start;
      if (size > ENDLESS_BYTES) {
        throw new IOException("line " + (number + 1) + " has not ended after 256 MiB");
      }
      afterCarriageReturn = position < limit && buffer[position] == '\r';
      if (position < limit) {
        position++;
        return line(size);
      }
    }
    return size == 0 ? null : line(size);
  }

  private boolean fill() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, in.read(buffer));
    }
    return position < limit;
  }

  private Line line(long size) {
    byte[] bytes = pending.toByteArray();
    String text = new String(bytes, UTF_8);
    if (text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(UTF_8), bytes)) {
      provenUtf8 |= text.length() < bytes.length;
    } else if (!provenUtf8 && size == bytes.length) {
      assumedWindows = true;
      text = new String(bytes, WINDOWS);
    }
    return new Line(++number, bytes, size, text.startsWith("\uFEFF") ? text.substring(1) : text);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** One line of a file, without its line ending. */
  static final class Line {
    final long number;

    /**
     * The line's bytes, cut short if the line is over the size limit. {@code size} is the full
     * length.
     */
    final byte[] bytes;

    final long size;
    final String text;

    Line(long number, byte[] bytes, long size, String text) {
      this.number = number;
      this.bytes = bytes;
      this.size = size;
      this.text = text;
    }

    boolean isBlank() {
      return size <= Limits.RECORD_BYTES && text.isBlank();
    }
  }
}

package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.Note;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * The base of the readers of tables and JSON Lines. It steps through the lines that are not blank.
 */
abstract class LineReader implements RowReader {
  final LineSplitter lines;
  LineSplitter.Line current = new LineSplitter.Line(0, new byte[0], 0, "");

  LineReader(LineSplitter lines) {
    this.lines = lines;
  }

  @Override
  public boolean advance() throws IOException {
    for (LineSplitter.Line line = lines.next(); line != null; line = lines.next()) {
      current = line;
      if (!line.isBlank()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public long line() {
    return current.number;
  }

  @Override
  public byte[] original() {
    return current.bytes;
  }

  @Override
  public long originalSize() {
    return current.size;
  }

  @Override
  public List<Note> notes() {
    return Optional.ofNullable(lines.assumedEncoding())
        .map(
            assumed ->
                Note.of(
                    "Text that is not UTF-8 was read as "
                        + assumed
                        + " (--encoding names another)."))
        .stream()
        .toList();
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}

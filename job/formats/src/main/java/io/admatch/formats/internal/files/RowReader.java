package io.admatch.formats.internal.files;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Row;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A cursor over the rows of one file. */
public interface RowReader extends Closeable {

  /** Moves to the next row that is not blank, and returns false at the end. */
  boolean advance() throws IOException;

  /** The current row's line or record number, from 1. */
  long line();

  /**
   * A number that is unique to the current row, for making ids. It is the line, except in formats
   * where one line can hold several rows.
   */
  default long number() {
    return line();
  }

  Row row() throws BadRecordException;

  /** The current row as it stands in the file, perhaps cut short. */
  byte[] original();

  default long originalSize() {
    return original().length;
  }

  /** Whether the file has this field at all. */
  boolean has(FieldPath path);

  /** The names of the file's columns or top-level fields. */
  Collection<String> columns();

  /** The column number of a field, or 0 where the format has no columns. */
  default int columnOf(FieldPath path) {
    return 0;
  }

  default boolean isJson() {
    return false;
  }

  default boolean isSheet() {
    return false;
  }

  /** How to read this file's numbers. */
  Numbers numbers();

  /** What has been assumed about the file so far. */
  default List<Note> notes() {
    return List.of();
  }

  /**
   * A value of the current row, or "" if it is missing or unreadable. This is for a first look at a
   * file, since the real reading reports the error later.
   */
  default Object valueOrBlank(FieldPath path) {
    try {
      return requireNonNullElse(row().get(path), "");
    } catch (BadRecordException reportedLater) {
      return "";
    }
  }

  /** The {@link #valueOrBlank} of each column in the current row. */
  default Stream<Object> cellsOrBlank() {
    return IntStream.rangeClosed(1, columns().size())
        .mapToObj(column -> valueOrBlank(new FieldPath(Integer.toString(column))));
  }
}

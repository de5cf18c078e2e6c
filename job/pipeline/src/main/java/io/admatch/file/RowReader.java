package io.admatch.file;

import io.admatch.input.BadRecordException;
import io.admatch.input.FieldPath;
import io.admatch.input.Numbers;
import io.admatch.input.Row;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** A cursor over the rows of one file. */
interface RowReader extends Closeable {

  /** Moves to the next row that is not blank, and returns false at the end. */
  boolean advance() throws IOException;

  /** The current row's line or record number, from 1. */
  long line();

  Row row() throws BadRecordException;

  /** The current row as it stands in the file, perhaps cut short. */
  byte[] original();

  default long originalSize() {
    return original().length;
  }

  /** Whether the file has this field at all. */
  boolean has(FieldPath path);

  /** The fields that the file has, for messages. */
  Collection<String> columns();

  /** The column number of a field, or 0 where the format has no columns. */
  default int columnOf(FieldPath path) {
    return 0;
  }

  /** How to read this file's numbers. */
  Numbers numbers();

  /** The encoding that was assumed because the file is not UTF-8, if any so far. */
  default @Nullable Charset assumedEncoding() {
    return null;
  }
}

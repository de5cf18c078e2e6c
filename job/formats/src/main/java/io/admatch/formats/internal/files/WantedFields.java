package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.FieldPath;
import java.util.List;

/**
 * Tells a reader which columns its caller wants, so that the reader can find a table's delimiter,
 * header row and sheet.
 */
public interface WantedFields {
  /** Scores a row as the header. The more wanted columns it names, the higher the score. */
  int score(List<String> names);

  /** Whether a sheet with this header could be the one to read. */
  boolean suffices(List<String> names);

  /** The fields whose values show the file's decimal mark. */
  List<FieldPath> numeric(List<String> names);

  /**
   * The fields that may be read, so that a Parquet reader can skip the other columns. An empty list
   * means all.
   */
  List<FieldPath> projection();

  /** The command-line option that chooses a sheet, for error messages. */
  String sheetOption();

  static boolean has(List<String> names, FieldPath path) {
    return new Header(names).has(path);
  }
}

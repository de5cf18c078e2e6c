package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.FieldPath;
import java.util.List;

/** The fields that a reader looks for, among the cells of a row that may be the header. */
public interface WantedFields {
  /** The higher, the likelier that this is the header and not a title. */
  int score(List<String> names);

  /** Whether a sheet with this header could be the one to read. */
  boolean suffices(List<String> names);

  /** The fields whose values show the file's decimal mark. */
  List<FieldPath> numeric(List<String> names);

  /** All that may be read, so that a columnar file can skip the rest; empty for all. */
  List<FieldPath> projection();

  /** The option that chooses among sheets. */
  String sheetOption();

  static boolean has(List<String> names, FieldPath path) {
    return new Header(names).has(path);
  }
}

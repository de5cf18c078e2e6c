package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.TreeRow;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** What the two JSON readers share: a file's fields are those of its first rows. */
abstract class DecodedReader implements RowReader {
  /** The first rows, which say what fields the file has. */
  final List<TreeRow> sample = new ArrayList<>();

  private final Numbers numbers;

  DecodedReader(Mapping mapping) {
    this.numbers = mapping.numbers();
  }

  static boolean has(List<TreeRow> sample, FieldPath path) {
    try {
      for (TreeRow row : sample) {
        if (row.get(path) != null) {
          return true;
        }
      }
      return false;
    } catch (BadRecordException severalMatch) {
      return true;
    }
  }

  static List<String> columns(List<TreeRow> sample) {
    return sample.stream().flatMap(row -> row.names().stream()).distinct().toList();
  }

  @Override
  public boolean has(FieldPath path) {
    return has(sample, path);
  }

  @Override
  public Collection<String> columns() {
    return columns(sample);
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }
}

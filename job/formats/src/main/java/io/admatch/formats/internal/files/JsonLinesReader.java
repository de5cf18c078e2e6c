package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.JsonRows;
import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.TreeRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Reads a file with one JSON object on each line. The first thousand lines say which fields the
 * file has.
 */
final class JsonLinesReader extends LineReader {
  private final List<TreeRow> sample = new ArrayList<>();
  private final Numbers numbers;

  JsonLinesReader(LineSplitter lines, Mapping mapping) throws IOException {
    super(lines);
    numbers = mapping.numbers();
    String firstFault = "";
    for (String line : lines.sample()) {
      try {
        sample.add(JsonRows.decode(line));
      } catch (BadRecordException e) {
        firstFault = firstFault.isEmpty() && !line.isBlank() ? e.getMessage() : firstFault;
      }
    }
    if (sample.isEmpty()) {
      throw new IOException("no line is one JSON object; the first is " + firstFault);
    }
  }

  @Override
  public Row row() throws BadRecordException {
    Limits.checkRecordSize(current.size);
    return JsonRows.decode(current.text);
  }

  @Override
  public boolean has(FieldPath path) {
    return anyHas(sample, path);
  }

  @Override
  public Collection<String> columns() {
    return namesIn(sample);
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }

  @Override
  public boolean isJson() {
    return true;
  }

  /** Whether any of the sampled rows has the field. */
  static boolean anyHas(List<TreeRow> sample, FieldPath path) {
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

  /** The names of the top-level fields in the sampled rows. */
  static List<String> namesIn(List<TreeRow> sample) {
    return sample.stream().flatMap(row -> row.names().stream()).distinct().toList();
  }
}

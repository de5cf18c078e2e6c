package io.admatch.file;

import io.admatch.input.BadRecordException;
import io.admatch.input.FieldPath;
import io.admatch.input.JsonRows;
import io.admatch.input.Limits;
import io.admatch.input.Mapping;
import io.admatch.input.Numbers;
import io.admatch.input.Row;
import io.admatch.input.TreeRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** One JSON object a line. The first thousand lines say which fields the file has. */
final class JsonLinesReader extends LineReader {
  private final List<TreeRow> sample = new ArrayList<>();
  private final Numbers numbers;

  JsonLinesReader(Lines lines, Mapping mapping) throws IOException {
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

  @Override
  public Collection<String> columns() {
    return sample.stream().flatMap(row -> row.names().stream()).distinct().toList();
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }
}

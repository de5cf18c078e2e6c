package io.admatch.formats.internal.files;

import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.readers.RowReader;
import io.admatch.formats.internal.roster.RosterColumns;
import io.admatch.formats.internal.rows.TreeRow;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.values.Numbers;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What a first reading of a roster file shows.
 *
 * @param lateColumns those that only later rows of JSON have
 * @param counts how to read its goals
 */
record RosterSurvey(Set<String> lateColumns, Numbers counts) {
  private static final int MOST_SAMPLES = 10_000;

  static RosterSurvey of(RowReader reader, Mapping mapping) throws IOException {
    Set<String> samples = new HashSet<>();
    List<FieldPath> numeric = new RosterColumns(reader.columns(), mapping).numeric();
    Set<String> late = new LinkedHashSet<>();
    while ((reader.isJson() || samples.size() < MOST_SAMPLES) && reader.advance()) {
      if (reader.isJson() && late.size() < MOST_SAMPLES) {
        late.addAll(namesIn(reader));
      }
      for (FieldPath path : numeric) {
        if (FileMapping.valueAt(reader, path) instanceof String text
            && samples.size() < MOST_SAMPLES
            && (text.contains(",") || text.contains("."))) {
          samples.add(text);
        }
      }
    }
    late.removeAll(reader.columns());
    return new RosterSurvey(late, Numbers.inferForCounts(mapping.decimal(), samples));
  }

  private static List<String> namesIn(RowReader reader) {
    try {
      return reader.row() instanceof TreeRow tree ? tree.names() : List.of();
    } catch (BadRecordException reportedLater) {
      return List.of();
    }
  }
}

package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.ColumnNames;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.mapping.RosterColumns;
import io.admatch.formats.internal.mapping.UnusedColumns;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.TreeRow;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What a first pass over a roster file finds out, before its rows are mapped.
 *
 * @param lateColumns the fields that only later rows of a JSON file have
 * @param unused the unread columns, with what their values look like
 * @param uniqueNameColumns the unread columns whose values tell a segment's rows apart
 * @param counts how to read the numbers of the goals
 */
record RosterSurvey(
    Set<String> lateColumns, UnusedColumns unused, Set<String> uniqueNameColumns, Numbers counts) {
  private static final int MOST_SAMPLES = 10_000;

  static RosterSurvey of(RowReader reader, Mapping mapping, Predicate<String> isChangeColumn)
      throws IOException {
    Set<String> samples = new HashSet<>();
    RosterColumns columns = new RosterColumns(reader.columns(), mapping);
    List<FieldPath> numeric = columns.numeric();
    columns.unread().removeIf(isChangeColumn);
    UnusedColumns unused = new UnusedColumns(columns.unread());
    Set<String> uniqueNameColumns = new LinkedHashSet<>(columns.unread());
    uniqueNameColumns.removeIf(
        name -> !ColumnNames.mayNameAnOrder(name) && !name.matches("(?i)name|id"));
    Set<List<Object>> seen = new HashSet<>();
    Set<String> late = new LinkedHashSet<>();
    for (int rows = 0; (reader.isJson() || rows < MOST_SAMPLES) && reader.advance(); rows++) {
      if (reader.isJson() && late.size() < MOST_SAMPLES && late.addAll(namesIn(reader))) {
        unused.addNames(
            new RosterColumns(List.copyOf(late), mapping)
                .unread().stream().filter(isChangeColumn.negate()).toList());
      }
      if (rows < MOST_SAMPLES) {
        unused.observe(reader::valueOrBlank);
        Object segment = reader.valueOrBlank(RosterColumns.SEGMENT);
        uniqueNameColumns.removeIf(
            name -> !seen.add(List.of(name, segment, reader.valueOrBlank(new FieldPath(name)))));
      }

      for (FieldPath path : numeric) {
        if (reader.valueOrBlank(path) instanceof String text
            && samples.size() < MOST_SAMPLES
            && (text.contains(",") || text.contains("."))) {
          samples.add(text);
        }
      }
    }
    late.removeAll(reader.columns());
    return new RosterSurvey(
        late, unused, uniqueNameColumns, Numbers.inferForCounts(mapping.decimal(), samples));
  }

  private static List<String> namesIn(RowReader reader) {
    try {
      return reader.row() instanceof TreeRow tree ? tree.names() : List.of();
    } catch (BadRecordException reportedLater) {
      return List.of();
    }
  }
}

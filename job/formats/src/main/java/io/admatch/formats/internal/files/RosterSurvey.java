package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.mapping.RosterColumns;
import io.admatch.formats.internal.mapping.UnusedColumns;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.TreeRow;
import io.admatch.formats.internal.values.Vocabulary;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What a first pass over a roster file finds out, before its rows are mapped.
 *
 * @param lateColumns the fields that only later rows of a JSON file have
 * @param withTermValues the unread columns whose values look like an order's terms
 * @param counts how to read the numbers of the goals
 */
record RosterSurvey(Set<String> lateColumns, Set<String> withTermValues, Numbers counts) {
  private static final int MOST_SAMPLES = 10_000;

  /**
   * Matches a date alone, which may be a flight's start or end. A date with a time of day more
   * likely says when the row was created.
   */
  private static final Pattern DAY = Pattern.compile("\\d{1,4}[./-]\\d{1,2}[./-]\\d{2,4}");

  static RosterSurvey of(RowReader reader, Mapping mapping) throws IOException {
    Set<String> samples = new HashSet<>();
    RosterColumns columns = new RosterColumns(reader.columns(), mapping);
    List<FieldPath> numeric = columns.numeric();
    List<FieldPath> unread = columns.unread().stream().map(FieldPath::new).toList();
    boolean lacksDates = !columns.has(Vocabulary.Field.START) || !columns.has(Vocabulary.Field.END);
    Set<String> withTermValues = new HashSet<>();
    Set<String> late = new LinkedHashSet<>();
    for (int rows = 0; (reader.isJson() || rows < MOST_SAMPLES) && reader.advance(); rows++) {
      for (FieldPath path : rows < MOST_SAMPLES ? unread : List.<FieldPath>of()) {
        String text = reader.valueOrBlank(path).toString();
        if (UnusedColumns.looksLikeTerm(text) || (lacksDates && DAY.matcher(text).matches())) {
          withTermValues.add(path.toString());
        }
      }
      if (reader.isJson() && late.size() < MOST_SAMPLES) {
        late.addAll(namesIn(reader));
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
        late, withTermValues, Numbers.inferForCounts(mapping.decimal(), samples));
  }

  private static List<String> namesIn(RowReader reader) {
    try {
      return reader.row() instanceof TreeRow tree ? tree.names() : List.of();
    } catch (BadRecordException reportedLater) {
      return List.of();
    }
  }
}

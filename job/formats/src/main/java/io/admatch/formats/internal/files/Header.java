package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.RejectionReason;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names of a table's or a sheet's columns. */
final class Header {
  private final List<String> names;
  private final Map<String, List<Integer>> found = new HashMap<>();

  Header(List<String> names) {
    this.names = names;
  }

  /** Creates the header of a file that has none, with the names "1", "2" and so on. */
  static Header numbered(int width) {
    return new Header(IntStream.rangeClosed(1, width).mapToObj(String::valueOf).toList());
  }

  List<String> names() {
    return names;
  }

  boolean has(FieldPath path) {
    return !columnsOf(path).isEmpty();
  }

  /** The numbers, from 1, of the columns that a path could mean. Exact names win. */
  List<Integer> columnsOf(FieldPath path) {
    if (path.column() > 0) {
      return path.column() <= names.size() ? List.of(path.column()) : List.of();
    }
    List<Integer> exact = columnsNamed(path.toString()::equals);
    return exact.isEmpty() ? columnsNamed(path::matches) : exact;
  }

  private List<Integer> columnsNamed(Predicate<String> matches) {
    return IntStream.rangeClosed(1, names.size())
        .filter(column -> matches.test(names.get(column - 1)))
        .boxed()
        .toList();
  }

  /** The first column that a path could mean, or 0. */
  int columnOf(FieldPath path) {
    return columnsOf(path).stream().findFirst().orElse(0);
  }

  /**
   * Returns a row's cell at a path: null if there is no such column, and "" if the row is too
   * short.
   */
  @Nullable Object cell(List<?> cells, FieldPath path) throws BadRecordException {
    List<Integer> columns = found.get(path.toString());
    if (columns == null) {
      columns = columnsOf(path);
      found.put(path.toString(), columns);
    }
    if (columns.size() > 1) {
      throw new BadRecordException(
          RejectionReason.AMBIGUOUS,
          "columns " + columns + " could each be " + path + "; pick one by number with --field");
    }
    if (columns.isEmpty()) {
      return null;
    }
    return columns.get(0) <= cells.size() ? cells.get(columns.get(0) - 1) : "";
  }
}

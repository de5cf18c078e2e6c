package io.admatch.formats.internal.files;

import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The layout of a delimited file.
 *
 * @param linesAbove how many lines come before the data: any title, and the header
 */
record TableLayout(Delimiter delimiter, int linesAbove, Header header) {
  TableLayout(Delimiter delimiter, int linesAbove, List<String> names) {
    this(delimiter, linesAbove, new Header(names));
  }

  List<String> names() {
    return header.names();
  }

  private static final int HEADER_SEARCH_LINES = 50;
  private static final int MAX_HEADER_LINES = 10;

  /** Picks the delimiter and header that show the most wanted fields and best fit the rows. */
  static TableLayout detect(List<String> sample, boolean header, WantedFields wanted) {
    TableLayout best = new TableLayout(Delimiter.COMMA, 0, List.of());
    long bestScore = -1;
    List<String> head = sample.subList(0, Math.min(sample.size(), 2 * HEADER_SEARCH_LINES));
    for (Delimiter delimiter : Delimiter.values()) {
      List<TableLayout> rows = eachRowAsHeader(head, delimiter);
      int width = usualWidth(rows.stream().map(TableLayout::names).toList());
      List<TableLayout> candidates = new ArrayList<>();
      if (!header) {
        candidates.add(new TableLayout(delimiter, 0, Header.numbered(width)));
      } else {
        rows.stream()
            .limit(HEADER_SEARCH_LINES)
            .filter(row -> !isEmpty(row.names()))
            .forEach(candidates::add);
      }

      for (TableLayout candidate : candidates) {
        long found = wanted.score(candidate.names());
        long filled = candidate.names().stream().filter(name -> !name.isEmpty()).count();
        boolean fits = width > 1 && candidate.names().size() == width && filled * 2 > width;
        long score = found * 2 + (fits ? 1 : 0);
        if (score > bestScore) {
          best = candidate;
          bestScore = score;
        }
      }
    }
    return best;
  }

  /**
   * Returns one candidate layout for each row, with that row as the header. A row may span lines,
   * because a spreadsheet saves a wrapped heading as a quoted cell with a line break.
   */
  private static List<TableLayout> eachRowAsHeader(List<String> lines, Delimiter delimiter) {
    List<TableLayout> rows = new ArrayList<>();
    for (int start = 0, end = 0; start < lines.size(); start = end) {
      String row = lines.get(end++);
      while (delimiter.endsInQuotes(row)
          && end < Math.min(lines.size(), start + MAX_HEADER_LINES)) {
        row += "\n" + lines.get(end++);
      }
      if (delimiter.endsInQuotes(row) || delimiter.split(row).isEmpty()) {
        row = lines.get(start);
        end = start + 1;
      }
      rows.add(new TableLayout(delimiter, end, delimiter.split(row)));
    }
    return rows;
  }

  private static int usualWidth(List<List<String>> rows) {
    return rows.stream()
        .filter(row -> !isEmpty(row))
        .collect(groupingBy(List::size, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  static boolean isEmpty(List<String> cells) {
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return true;
  }
}

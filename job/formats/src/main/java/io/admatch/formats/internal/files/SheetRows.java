package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.CellRangeAddress;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;

/**
 * Steps through the rows of a sheet that are not blank. A merged cell's value is repeated in each
 * of its rows.
 */
final class SheetRows {
  private static final int MOST_NAMED = 1000;

  private final Iterator<Row> rows;
  private final CellValues values;
  private final Set<String> uncalculated;
  private final Deque<CellRangeAddress> mergesToCome;
  private final Map<CellRangeAddress, Object> merges = new HashMap<>();

  private final Set<String> hidden = new LinkedHashSet<>();
  private final Set<String> sharedNumbers = new LinkedHashSet<>();
  private List<Object> cells = List.of();
  private long line;

  SheetRows(Sheet sheet, SheetMarkup markup, CellValues values) throws IOException {
    this.rows = sheet.openStream().iterator();
    this.values = values;
    this.uncalculated = markup.uncalculated();
    this.mergesToCome = new ArrayDeque<>(markup.merged());
  }

  boolean advance() {
    while (rows.hasNext()) {
      Row row = rows.next();
      line = row.getRowNum();
      cells =
          row.stream()
              .map(cell -> values.of(cell, uncalculated))
              .collect(Collectors.toCollection(ArrayList::new));
      if (cells.stream().anyMatch(cell -> !cell.equals(""))) {
        fillMerges(row.getRowNum() - 1);
        if (row.isHidden() && hidden.size() < MOST_NAMED) {
          hidden.add(Long.toString(line));
        }
        return true;
      }
    }
    return false;
  }

  /**
   * Copies the values of merged cells into the current row.
   *
   * @param index the row's index from 0, as the ranges count rows
   */
  private void fillMerges(int index) {
    merges.keySet().removeIf(range -> range.getLastRow() < index);
    while (!mergesToCome.isEmpty() && mergesToCome.peek().getFirstRow() <= index) {
      CellRangeAddress range = mergesToCome.pop();
      if (range.getFirstRow() == index && range.getFirstColumn() < cells.size()) {
        merges.put(range, cells.get(range.getFirstColumn()));
      }
    }
    merges.forEach(
        (range, value) -> {
          // A date that is merged across the start and end columns fills both. Any other value
          // fills only the first of its columns.
          int end =
              1 + (value instanceof LocalDate ? range.getLastColumn() : range.getFirstColumn());
          cells.addAll(Collections.nCopies(Math.max(0, end - cells.size()), ""));
          Collections.fill(cells.subList(range.getFirstColumn(), end), value);
          if (value instanceof Number
              && range.getFirstRow() < index
              && sharedNumbers.size() < MOST_NAMED) {
            sharedNumbers.add(range.toString());
          }
        });
  }

  List<Object> cells() {
    return cells;
  }

  long line() {
    return line;
  }

  /** Warnings about the hidden rows and merged numbers that have been read so far. */
  List<Note> warnings() {
    List<Note> warnings = new ArrayList<>();
    if (!hidden.isEmpty()) {
      warnings.add(
          Note.warning(
              "Rows that are hidden or filtered out were read like the others: "
                  + Texts.firstFew(hidden)
                  + ". Delete those that should not count."));
    }
    if (!sharedNumbers.isEmpty()) {
      warnings.add(
          Note.warning(
              "A number in merged cells counts in full for each of their rows: "
                  + Texts.firstFew(sharedNumbers)
                  + ". Rows cannot share a goal."));
    }
    return warnings;
  }
}

package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * Where the table is in a workbook: its sheet, its header and its first row.
 *
 * @param rowsAbove how many rows that are not blank come before the data
 * @param score how well the header matches, by {@link WantedFields#score}
 */
record SheetTable(
    Sheet sheet, SheetMarkup markup, Header header, int rowsAbove, int score, boolean hasRows) {
  private static final int HEADER_SEARCH_ROWS = 50;

  /**
   * Finds the table in the named sheet or, without a name, in the visible sheet that has the wanted
   * columns. Throws if several sheets have them.
   */
  static SheetTable choose(
      Path file,
      ReadableWorkbook workbook,
      @Nullable String name,
      boolean hasHeader,
      WantedFields wanted)
      throws IOException {
    List<Sheet> sheets =
        workbook
            .getSheets()
            .filter(
                sheet ->
                    name == null
                        ? sheet.getVisibility() == SheetVisibility.VISIBLE
                        : Texts.trim(sheet.getName()).equalsIgnoreCase(Texts.trim(name)))
            .toList();
    if (sheets.isEmpty()) {
      throw new IOException(
          "no such sheet; it has "
              + Texts.firstFew(workbook.getSheets().map(Sheet::getName).toList()));
    }
    List<SheetTable> tables = new ArrayList<>();
    for (Sheet sheet : sheets) {
      tables.add(
          Workbooks.call(
              () ->
                  find(
                      sheet,
                      SheetMarkup.read(file, sheet.getId()),
                      new CellValues(workbook.isDate1904()),
                      hasHeader,
                      wanted)));
    }
    List<SheetTable> fitting =
        tables.stream()
            .filter(table -> table.hasRows && wanted.suffices(table.header.names()))
            .toList();
    if (fitting.size() > 1) {
      throw new IOException(
          "the sheets %s each have such a table; name each that counts with a %s of its own"
              .formatted(
                  Texts.firstFew(fitting.stream().map(table -> table.sheet.getName()).toList()),
                  wanted.sheetOption()));
    }
    return Collections.max(
        fitting.isEmpty() ? tables : fitting, Comparator.comparingInt(SheetTable::score));
  }

  private static SheetTable find(
      Sheet sheet, SheetMarkup markup, CellValues values, boolean hasHeader, WantedFields wanted)
      throws IOException {
    SheetRows rows = new SheetRows(sheet, markup, values);
    Header best = new Header(List.of());
    int bestScore = -1;
    int above = 0;
    int read = 0;
    while (read <= HEADER_SEARCH_ROWS && rows.advance()) {
      read++;
      Header candidate =
          hasHeader
              ? new Header(rows.cells().stream().map(Object::toString).toList())
              : Header.numbered(rows.cells().size());
      int score = wanted.score(candidate.names());
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
        above = hasHeader ? read : 0;
      }
    }
    return new SheetTable(sheet, markup, best, above, bestScore, read > above);
  }
}

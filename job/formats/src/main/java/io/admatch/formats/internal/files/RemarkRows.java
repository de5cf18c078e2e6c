package io.admatch.formats.internal.files;

import static java.util.stream.Collectors.toSet;

import io.admatch.formats.internal.values.Note;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Tells the remarks below a table from rows that are at fault. */
final class RemarkRows {
  private static final int MAX_REMARKS = 100;

  private final List<Long> lines = new ArrayList<>();
  private long lastRow;

  /** Takes note of a row of the table, which shows that nothing above it was a remark. */
  void noteTableRow(long line) {
    lastRow = line;
    lines.clear();
  }

  /**
   * Whether a row that cannot be read is a remark, if no row of the table follows. It is a single
   * phrase, or set off by a blank row with at most two cells of text.
   */
  boolean addIfRemark(RowReader reader) {
    Set<Object> cells = reader.cellsOrBlank().filter(cell -> !cell.equals("")).collect(toSet());
    boolean isSetOff = !lines.isEmpty() || reader.line() > lastRow + 1;
    boolean isPhrase = cells.size() == 1 && cells.iterator().next().toString().contains(" ");
    boolean isRemark =
        lastRow > 0
            && lines.size() < MAX_REMARKS
            && !reader.isJson()
            && !cells.isEmpty()
            && (isPhrase || (isSetOff && cells.size() <= 2));
    if (isRemark) {
      lines.add(reader.line());
    }
    return isRemark;
  }

  List<Note> notes() {
    return lines.isEmpty()
        ? List.of()
        : List.of(
            Note.of(
                "From line "
                    + lines.get(0)
                    + " on there are remarks below the table, which were skipped."));
  }
}

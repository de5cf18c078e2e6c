package io.admatch.formats.internal.files;

import static java.util.stream.Collectors.toSet;

import io.admatch.formats.internal.values.Note;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Recognises remarks below a table, such as "Prepared by Sales", so that they are skipped and not
 * reported as bad rows.
 */
final class RemarkRows {
  private static final int MAX_REMARKS = 100;

  private final List<Long> lines = new ArrayList<>();
  private long lastRow;

  /** Records a row of the table. The rows above it were then not remarks after all. */
  void noteTableRow(long line) {
    lastRow = line;
    lines.clear();
  }

  /**
   * Records the current row, which could not be read, if it looks like a remark, and returns
   * whether it does. A remark is a single phrase, or at most two cells after a blank row or another
   * remark. The caller must still report the row if a row of the table follows.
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

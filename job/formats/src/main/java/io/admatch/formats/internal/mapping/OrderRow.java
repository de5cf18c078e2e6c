package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Vocabulary;
import io.admatch.formats.internal.values.Vocabulary.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One row of a roster while it is being mapped. It looks up cells by field, and records notes and
 * warnings under the order's id.
 */
record OrderRow(String id, Row row, RosterColumns columns, RosterFindings findings) {
  /** What a spreadsheet shows, and saves as text, for a formula that fails. */
  private static final Pattern ERROR = Pattern.compile("#(N/A|[A-Z/0]{3,12}[!?])|Err:\\d{3}|#{3,}");

  static Object unlessError(Object value) throws BadRecordException {
    if (value instanceof String text && ERROR.matcher(text).matches()) {
      throw new BadRecordException(
          RejectionReason.BAD_ADVERTISER,
          Texts.quote(text) + " is a spreadsheet's error; mend the formula behind it");
    }
    return value;
  }

  /**
   * Returns the field's cells, leaving out blanks and words for none such as {@code n/a} or {@code
   * unlimited}.
   */
  List<Cell> cells(Field field) throws BadRecordException {
    List<Cell> cells = new ArrayList<>(1);
    for (Column column : columns.of(field)) {
      Cell cell = rawCell(column);
      if (cell != null && !Fields.isNothing(cell.value())) {
        cells.add(cell);
      }
    }
    return cells;
  }

  @Nullable Cell cell(Field field) throws BadRecordException {
    List<Cell> cells = cells(field);
    return cells.isEmpty() ? null : cells.get(0);
  }

  /** Returns a column's cell even if it holds a word for none, or null if the cell is blank. */
  @Nullable Cell rawCell(Column column) throws BadRecordException {
    Object value = row.get(column.path());
    return value == null || Fields.isBlank(value)
        ? null
        : new Cell(column, Fields.read(value, column.path(), OrderRow::unlessError));
  }

  /** Whether the field has a value or a spreadsheet's error. A word for none does not count. */
  boolean isFilled(Field field) {
    try {
      return cell(field) != null;
    } catch (BadRecordException error) {
      return true;
    }
  }

  /** Whether the field has a word such as "Unlimited". */
  boolean saysNoLimit(Field field) throws BadRecordException {
    for (Column column : columns.of(field)) {
      if (row.get(column.path()) instanceof String text
          && !text.isEmpty()
          && Vocabulary.Word.NO_LIMIT.is(text)) {
        return true;
      }
    }
    return false;
  }

  /** Records what a cell's column was read as, for the notes to the user. */
  void noteUse(Cell cell, Object use) {
    findings.noteUse(cell.column(), use.toString());
  }

  /**
   * Records what a cell's column was read as, and warns if its heading has a remark that was
   * ignored, as in "End date (PST)".
   */
  void noteUseAndWarnOfRemarks(Cell cell, Object use) {
    noteUse(cell, use);
    String understood =
        Heading.zoneIn(cell.column().name()) == null
            ? "(?i)(in|ex)clusive"
            : "(?i)(in|ex)clusive|utc|gmt|\\d+";
    if (cell.column().heading().remarks().stream().anyMatch(word -> !word.matches(understood))
        && !cell.column().isMapped()) {
      warn("What " + cell.column() + " has in brackets was not understood, and changes nothing.");
    }
  }

  void warn(String text) {
    findings.warn(id, text);
  }

  BadRecordException fault(Field field, String what) {
    return new BadRecordException(
        RejectionReason.BAD_ADVERTISER, columns.path(field) + " " + what, columns.path(field));
  }
}

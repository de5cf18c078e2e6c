package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Vocabulary.Field;
import io.admatch.formats.internal.values.Vocabulary.Word;
import java.util.List;

/** Reads whether an order is paused. Any one of its status and flag columns can pause it. */
final class PauseStatus {
  private static final List<Field> FIELDS = List.of(Field.PAUSED, Field.ACTIVE, Field.STATUS);

  private PauseStatus() {}

  static boolean isPaused(OrderRow order) throws BadRecordException {
    boolean paused = false;
    for (Field field : FIELDS) {
      for (Column column : order.columns().of(field)) {
        // A column called Active keeps its meaning even under --field paused=Active.
        Field meaning =
            column.meaning() != null && FIELDS.contains(column.meaning())
                ? column.meaning()
                : field;
        Cell cell = order.rawCell(column);
        if (cell != null && !Word.NOTHING.is(cell.value())) {
          paused |= isPaused(order, cell, meaning, field);
        } else if (meaning != Field.PAUSED) {
          order.warn(column + " is blank in a row, which does not stop the order.");
        }
      }
    }
    return paused;
  }

  /**
   * Whether one cell pauses the order.
   *
   * @param meaning the field that the column's name suggests
   * @param field the field that the column is read as, which {@code --field} may have chosen
   */
  private static boolean isPaused(OrderRow order, Cell cell, Field meaning, Field field)
      throws BadRecordException {
    Object value =
        cell.value() instanceof Number number && number.doubleValue() == (double) number.longValue()
            ? (Object) number.longValue()
            : cell.value();
    order.noteUseAndWarnOfRemarks(cell, meaning);
    if (Word.FINISHED.is(value)) {
      order.warn(
          cell.column()
              + " "
              + Texts.quote(value)
              + " takes an order out, even for traffic within its dates. To replay that, make it Active.");
      return true;
    }
    if (Word.RUNNING.is(value) || Word.STOPPED.is(value)) {
      return Word.STOPPED.is(value);
    }
    boolean isFlag = Word.YES.is(value) || Word.NO.is(value);
    // In a status column, 0 and 1 could be codes for anything, so they are not read as flags.
    if (isFlag && (meaning != Field.STATUS || field != Field.STATUS)) {
      return Word.YES.is(value)
          == (meaning == Field.STATUS ? field == Field.PAUSED : meaning == Field.PAUSED);
    }
    if (field == Field.PAUSED && cell.column().hasOwnName()) {
      throw cell.fault("must be true or false");
    }
    String toIgnore =
        order.columns().of(field).stream()
            .filter(other -> !other.equals(cell.column()))
            .findFirst()
            .map(
                other ->
                    "'%s=%s' reads only that column, and ignores this one"
                        .formatted(field, Texts.printable(other.name(), 60)))
            .orElse(field + "= ignores the column");
    BadRecordException unknown =
        cell.fault(
            "does not say whether the order runs; write %s. --field %s, and then bills the rows that it stops too"
                .formatted(
                    meaning == Field.STATUS ? "Active or Paused" : "true or false", toIgnore));
    // A column called State may hold a region, such as Texas, so an unknown value only warns.
    if (cell.column().heading().letters().equals("state")) {
      order.warn(
          cell.column() + " has a value that is no known status, so it does not stop the order.");
    } else {
      order.findings().refuseOrWarn(order.id(), unknown);
    }
    return false;
  }
}

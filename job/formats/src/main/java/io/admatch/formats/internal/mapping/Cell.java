package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Unit;

/** A value in a roster's row that is not blank, with the column that it came from. */
record Cell(Column column, Object value) {
  <T> T read(Fields.Reader<T> reader) throws BadRecordException {
    return Fields.read(value, column.path(), reader);
  }

  /**
   * Builds an error whose message is the column, the value and then {@code what}, as in "capacity
   * '2.5' must be a positive whole number".
   */
  BadRecordException fault(String what) {
    FieldPath path = column.path();
    return new BadRecordException(
        RejectionReason.BAD_ADVERTISER,
        (path.column() > 0 ? "column " : "") + path + " " + Texts.quote(value) + " " + what,
        path);
  }

  /** The unit in the cell itself, or else the unit in its column's heading. */
  Unit unit() {
    Unit own = Unit.ofCell(value);
    return own.equals(Unit.NONE) ? column.heading().unit() : own;
  }
}

package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Unit;

/** A value in a roster that is not blank. */
record Cell(Column column, Object value) {
  <T> T read(Fields.Reader<T> reader) throws BadRecordException {
    return Fields.read(value, column.path(), reader);
  }

  /** Goes on from the column's name and the value. */
  BadRecordException fault(String what) {
    FieldPath path = column.path();
    return new BadRecordException(
        RejectionReason.BAD_ADVERTISER,
        (path.column() > 0 ? "column " : "") + path + " " + Texts.quote(value) + " " + what,
        path);
  }

  /** Its own, or else its heading's. */
  Unit unit() {
    Unit own = Unit.ofCell(value);
    return own.equals(Unit.NONE) ? column.heading().unit() : own;
  }
}

package io.admatch.formats.internal.rows;

import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.text.FieldPath;
import org.jspecify.annotations.Nullable;

/** A decoded record, whatever its format. */
public interface Row {

  /** The value at a path: null if there is no such field, and "" if the field is empty. */
  @Nullable Object get(FieldPath path) throws BadRecordException;
}

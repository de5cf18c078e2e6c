package io.admatch.formats.internal.values;

import org.jspecify.annotations.Nullable;

/** A decoded record, whatever its format. */
public interface Row {

  /** The value at a path: null if there is no such field, and "" if the field is empty. */
  @Nullable Object get(FieldPath path) throws BadRecordException;
}

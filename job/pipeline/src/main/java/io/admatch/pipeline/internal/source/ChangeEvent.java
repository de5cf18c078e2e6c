package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.TreeRow;
import org.jspecify.annotations.Nullable;

/** A roster record's value: a plain row, or one of Debezium's change events. */
record ChangeEvent(TreeRow value) {
  private static final FieldPath OPERATION = new FieldPath("op");
  private static final FieldPath BEFORE = new FieldPath("before");
  private static final FieldPath AFTER = new FieldPath("after");

  /** How Debezium marks a delete once its envelope has been taken off. */
  private static final FieldPath DELETED = new FieldPath("__deleted");

  /** The row as it now is, or null if the record deletes it. */
  @Nullable TreeRow newRow() throws BadRecordException {
    Object after = value.get(AFTER);
    Object operation = value.get(OPERATION);
    if (operation == null || after == null) {
      return "true".equals(String.valueOf(value.get(DELETED))) ? null : value;
    }
    return switch (operation.toString()) {
      case "c", "u", "r" -> new TreeRow(after);
      case "d" -> null;
      default ->
          throw new BadRecordException(
              RejectionReason.BAD_ADVERTISER,
              "the change " + Texts.quote(operation) + " is no insert, update or delete");
    };
  }

  /** Whether the value has Debezium's envelope, or the mark that is left in its place. */
  boolean isDebeziums() throws BadRecordException {
    return (value.get(OPERATION) != null && value.get(AFTER) != null) || value.get(DELETED) != null;
  }

  /** As much of a deleted row as the record has. */
  TreeRow deletedRow() throws BadRecordException {
    Object before = value.get(BEFORE);
    return before == null ? value : new TreeRow(before);
  }
}

package io.admatch.formats.internal.files;

import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.mapping.OrderMapper;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads a file of roster changes. Each row is a whole order or a removal, with the time of the
 * change.
 */
final class ChangeRows {
  private static final FieldPath FIELD_OF_REJECTIONS_ONLY = new FieldPath("originalSize");

  private final DataFile file;
  private final RowReader reader;
  private final OrderMapper mapper;

  ChangeRows(DataFile file, RowReader reader, OrderMapper mapper) {
    this.file = file;
    this.reader = reader;
    this.mapper = mapper;
  }

  /** Passes on the file's changes, and returns notes on the rows that were skipped. */
  List<Note> read(Consumer<RosterHistory.Version> onChange) throws IOException {
    if (!reader.columns().isEmpty() && !reader.has(OrderMapper.CHANGED_AT)) {
      throw new UnusableInputException(
          "%s: no column 'changed_at' says when each row acts; %s"
              .formatted(file.name(), DataFile.describeColumns(reader)));
    }
    long rejections = 0;
    while (reader.advance()) {
      try {
        Row row = reader.row();
        if (reader.isJson() && row.get(FIELD_OF_REJECTIONS_ONLY) != null) {
          rejections++;
        } else {
          onChange.accept(mapper.mapChange(row));
        }
      } catch (BadRecordException e) {
        throw new UnusableInputException(file.describe(reader, e));
      }
    }
    return rejections == 0
        ? List.of()
        : List.of(
            Note.of(
                "The records that the job rejected were skipped (%d of them)."
                    .formatted(rejections)));
  }
}

package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a row's segment, which may be joined from several fields or come from {@code --segment}.
 */
final class SegmentReader {
  private final List<FieldPath> parts;
  private final @Nullable String otherwise;

  SegmentReader(Mapping mapping) {
    parts = mapping.segmentPaths();
    otherwise = mapping.segment();
  }

  boolean isIn(Row row) throws BadRecordException {
    return row.get(parts.get(0)) != null;
  }

  String read(Row row) throws BadRecordException {
    if (otherwise != null && !isIn(row)) {
      return otherwise;
    }
    String segment = part(row, 0);
    for (int part = 1; part < parts.size(); part++) {
      segment = Fields.name(segment + "/" + part(row, part), RejectionReason.BAD_SEGMENT);
    }
    return segment;
  }

  private String part(Row row, int part) throws BadRecordException {
    return Fields.required(
        row,
        parts.get(part),
        RejectionReason.BAD_SEGMENT,
        value -> Fields.name(value, RejectionReason.BAD_SEGMENT));
  }
}

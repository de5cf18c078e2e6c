package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.mapping.RosterColumns;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.TreeRow;
import io.admatch.formats.internal.values.Vocabulary;
import org.jspecify.annotations.Nullable;

/**
 * The segment and the order id in a roster record's key, as they were decoded. A null column is
 * blank.
 *
 * @param inObject whether they are a database's key columns, and not the halves of a text
 */
record KeyColumns(Object segment, Object advertiser, boolean inObject) {

  static @Nullable KeyColumns ofObject(TreeRow key, Mapping mapping) throws BadRecordException {
    Object segment = key.get(RosterColumns.SEGMENT);
    Object advertiser =
        key.get(new RosterColumns(key.names(), mapping).path(Vocabulary.Field.ADVERTISER));
    return segment == null || advertiser == null ? null : new KeyColumns(segment, advertiser, true);
  }

  static @Nullable KeyColumns ofText(byte @Nullable [] key) {
    RosterKey parsed = RosterKey.parse(key);
    return parsed == null ? null : new KeyColumns(parsed.segment(), parsed.advertiser(), false);
  }

  /** Returns the key, or null if a part of it is blank. */
  @Nullable RosterKey toKey() {
    return segment.toString().isBlank() || advertiser.toString().isBlank()
        ? null
        : new RosterKey(segment.toString(), advertiser.toString());
  }
}

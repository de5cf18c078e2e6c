package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.mapping.OrderMapper;
import io.admatch.formats.internal.mapping.RosterColumns;
import io.admatch.formats.internal.mapping.RosterFindings;
import io.admatch.formats.internal.mapping.UnusedColumns;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.JsonRows;
import io.admatch.formats.internal.values.Limits;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.TreeRow;
import io.admatch.pipeline.internal.kafka.ConfluentRows;
import io.admatch.pipeline.internal.kafka.RowDecoder;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decodes each record of the roster topic to one update. A record is a row, a tombstone, or one of
 * Debezium's change events.
 */
final class RosterDecoder extends RecordDecoder {
  private static final Logger LOG = LoggerFactory.getLogger(RosterDecoder.class);
  private static final int MOST_REMEMBERED = 1000;

  private final RowDecoder rows;
  private final Mapping mapping;
  private final DebeziumTimes times;
  private final boolean keysMayBeRegistered;
  private final Map<List<String>, Layout> layouts = new HashMap<>();
  private final Set<String> logged = new HashSet<>();
  private final RosterFindings findings = RosterFindings.ofTopic(this::logOnce);

  /** How the rows with one list of fields are read. */
  private record Layout(OrderMapper mapper, UnusedColumns unused) {}

  RosterDecoder(TopicFormat format, Mapping mapping) {
    this.rows = format.decoder(io.admatch.schema.Advertiser.getClassSchema());
    this.mapping = mapping;
    this.times = new DebeziumTimes(mapping, this::logOnce);
    this.keysMayBeRegistered = format.kind() == TopicFormat.Kind.CONFLUENT;
  }

  @Override
  List<Input> read(ConsumerRecord<byte[], byte[]> record) throws BadRecordException {
    KeyColumns columns = keyColumns(record);
    RosterKey key = columns == null ? null : columns.toKey();
    ChangeEvent change =
        record.value() == null ? null : new ChangeEvent(rows.decode(record, RowDecoder.Part.VALUE));
    TreeRow row = change == null ? null : change.newRow();
    Advertiser terms = null;
    if (change != null && row != null) {
      RosterEntry entry = map(row, times.in(change, columns != null && columns.inObject()));
      terms = entry.terms();
      RosterKey expected = new RosterKey(entry.segment(), terms.id());
      // Under any other key, compaction could drop this row or keep an older one.
      if (!expected.equals(key) && !expected.equals(RosterKey.parse(record.key()))) {
        throw new BadRecordException(
            RejectionReason.BAD_ADVERTISER,
            "the record's key must be "
                + Texts.quote(expected)
                + ", or an object with its segment and advertiser");
      }
      key = expected;
    } else if (columns != null && (key == null || hasStandIn(columns, change))) {
      throw OmittedColumns.inKey(columns);
    }
    if (key == null) {
      throw new BadRecordException(
          RejectionReason.BAD_ADVERTISER,
          "the key of a tombstone or a delete must be segment/advertiser, or an object with both");
    }
    return List.of(
        new Input.RosterUpdate(
            key.segment(), key.advertiser(), terms, record.partition(), record.offset()));
  }

  /** Returns the order that a record's key names, as text or as a database's key columns. */
  @Nullable RosterKey keyOf(ConsumerRecord<byte[], byte[]> record) {
    KeyColumns columns = keyColumns(record);
    return columns == null ? null : columns.toKey();
  }

  private @Nullable KeyColumns keyColumns(ConsumerRecord<byte[], byte[]> record) {
    byte[] key = record.key();
    if (key != null && key.length > 0 && key.length <= Limits.RECORD_BYTES) {
      try {
        boolean registered = keysMayBeRegistered && ConfluentRows.keyHasSchemaId(record);
        TreeRow columns =
            registered
                ? rows.decode(record, RowDecoder.Part.KEY)
                : key[0] == '{' ? JsonRows.decode(key) : null;
        if (columns != null) {
          return KeyColumns.ofObject(columns, mapping);
        }
      } catch (BadRecordException plainText) {
        return KeyColumns.ofText(key);
      }
    }
    return KeyColumns.ofText(key);
  }

  /**
   * Whether the key of a removal may hold Debezium's 0 for a column that Postgres omitted. A 0 is
   * real if the whole row comes with it. A tombstone has no row, so there an id of 0 is suspect.
   */
  private boolean hasStandIn(KeyColumns key, @Nullable ChangeEvent delete) {
    return delete == null
        ? OmittedColumns.mayStandIn(key.advertiser())
        : (OmittedColumns.mayStandIn(key.segment()) || OmittedColumns.mayStandIn(key.advertiser()))
            && !hasWholeRow(delete);
  }

  private boolean hasWholeRow(ChangeEvent delete) {
    try {
      map(delete.deletedRow(), times.in(delete, true));
      return true;
    } catch (BadRecordException partial) {
      return false;
    }
  }

  private RosterEntry map(TreeRow row, UnaryOperator<Object> asTime) throws BadRecordException {
    if (layouts.size() > MOST_REMEMBERED) {
      layouts.clear();
    }
    boolean isNew = !layouts.containsKey(row.names());
    Layout layout = layouts.computeIfAbsent(row.names(), this::newLayout);
    if (layout.unused().observe(path -> valueOrBlank(row, path)) || isNew) {
      layout.unused().notes().forEach(note -> logOnce(note.text()));
    }
    return layout.mapper().map(OmittedColumns.refusedIn(row), asTime);
  }

  private Layout newLayout(List<String> names) {
    RosterColumns columns = new RosterColumns(names, mapping);
    return new Layout(
        new OrderMapper(columns, mapping, mapping.numbers(), Numbers.UNSETTLED, findings),
        new UnusedColumns(columns.unread()));
  }

  private static Object valueOrBlank(TreeRow row, FieldPath path) {
    try {
      return requireNonNullElse(row.get(path), "");
    } catch (BadRecordException ambiguousName) {
      return "";
    }
  }

  private void logOnce(String note) {
    if (logged.size() < MOST_REMEMBERED && logged.add(note)) {
      LOG.warn("On the roster topic: {}", note);
    }
  }
}

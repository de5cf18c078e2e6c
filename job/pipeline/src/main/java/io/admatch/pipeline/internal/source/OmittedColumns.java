package io.admatch.pipeline.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the placeholders that Debezium sends for columns that Postgres omits from a change.
 */
final class OmittedColumns {
  private static final String ADVICE = "; in Postgres, give the table REPLICA IDENTITY FULL";

  /** Stands for a long column that an update left as it was. */
  private static final String UNAVAILABLE = "__debezium_unavailable_value";

  private static final byte[] BYTES = UNAVAILABLE.getBytes(UTF_8);
  private static final List<String> ENCODED =
      List.of(
          Base64.getEncoder().encodeToString(BYTES),
          HexFormat.of().formatHex(BYTES),
          UUID.nameUUIDFromBytes(BYTES).toString());
  private static final List<String> AS_NUMBERS =
      UNAVAILABLE.chars().mapToObj(Integer::toString).toList();

  private OmittedColumns() {}

  /** Wraps a row, so that reading a column that was omitted rejects the record. */
  static Row refusedIn(Row row) {
    return path -> {
      Object value = row.get(path);
      if (isUnavailable(value)) {
        throw new BadRecordException(
            RejectionReason.BAD_ADVERTISER,
            path + " is long and unchanged, so Debezium sent " + UNAVAILABLE + ADVICE,
            path);
      }
      return value;
    };
  }

  /** Debezium casts the placeholder to the column's type. */
  private static boolean isUnavailable(@Nullable Object value) {
    if (value instanceof String text) {
      return text.contains(UNAVAILABLE) || ENCODED.contains(text);
    }
    if (value instanceof List<?> items) {
      return items.size() == 1
          ? isUnavailable(items.get(0))
          : items.stream().map(String::valueOf).toList().equals(AS_NUMBERS);
    }
    return value instanceof Map<?, ?> map
        ? map.containsKey(UNAVAILABLE)
        : ByteBuffer.wrap(BYTES).equals(value);
  }

  /**
   * Whether a column of a delete may be a placeholder. A delete has only the primary key, and any
   * other number that may not be null comes as 0.
   */
  static boolean mayStandIn(Object column) {
    return column instanceof Number number && number.doubleValue() == 0;
  }

  static BadRecordException inKey(KeyColumns key) {
    return new BadRecordException(
        RejectionReason.BAD_ADVERTISER,
        "the key of a tombstone or a delete has %s for its segment or advertiser, so nobody was removed%s"
            .formatted(key.toKey() == null ? "a null or a blank" : "0", ADVICE));
  }
}

package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Removes Kafka Connect's JSON envelope, {@code {"schema": ..., "payload": ...}}, and decodes the
 * decimals, dates and times of Connect and Debezium.
 */
public final class ConnectTypes {
  static final Pattern NAMESPACE =
      Pattern.compile("^(org.apache.kafka.connect.data|io.debezium.time|io.debezium.data)\\.");

  private ConnectTypes() {}

  /** Returns the payload of a Connect envelope as a row. Any other object is itself the row. */
  static TreeRow unwrap(Map<?, ?> object) {
    if (object.size() == 2
        && object.containsKey("schema")
        && object.get("payload") instanceof Map<?, ?> payload) {
      return new TreeRow(
          requireNonNull(fromJson(payload, object.get("schema"))), new TreeRow(object));
    }
    return new TreeRow(object);
  }

  private static @Nullable Object fromJson(@Nullable Object value, @Nullable Object schema) {
    if (value == null || !(schema instanceof Map<?, ?> type)) {
      return value;
    }
    if (value instanceof Map<?, ?> struct && type.get("fields") instanceof List<?> fields) {
      Map<Object, @Nullable Object> converted = new LinkedHashMap<>(struct);
      for (Object each : fields) {
        if (each instanceof Map<?, ?> field && struct.containsKey(field.get("field"))) {
          converted.put(field.get("field"), fromJson(struct.get(field.get("field")), field));
        }
      }
      return convert(converted, type.get("name"), null);
    }
    return convert(
        value,
        type.get("name"),
        type.get("parameters") instanceof Map<?, ?> parameters ? parameters.get("scale") : null);
  }

  /**
   * Decodes a value by its Connect or Debezium type name, such as {@code io.debezium.time.Date}.
   * The value is returned unchanged if the type is unknown or the value does not fit the type.
   */
  static Object convert(Object value, @Nullable Object typeName, @Nullable Object scale) {
    try {
      return switch (NAMESPACE.matcher(String.valueOf(typeName)).replaceFirst("")) {
        case "Decimal" -> decimal(value, scale);
        case "VariableScaleDecimal" -> {
          TreeRow parts = new TreeRow(value);
          yield decimal(parts.get(new FieldPath("value")), parts.get(new FieldPath("scale")));
        }
        case "Date" -> LocalDate.ofEpochDay(((Number) value).longValue());
        case "Timestamp" -> time(value, ChronoUnit.MILLIS, typeName);
        case "MicroTimestamp" -> time(value, ChronoUnit.MICROS, typeName);
        case "NanoTimestamp" -> time(value, ChronoUnit.NANOS, typeName);
        case "IsoTimestamp" -> LocalDateTime.parse((String) value, DateTimeFormatter.ISO_DATE_TIME);
        default -> value;
      };
    } catch (BadRecordException
        | ClassCastException
        | IllegalArgumentException
        | DateTimeException
        | ArithmeticException misfit) {
      return value;
    }
  }

  /**
   * Decodes a count of units since 1970. Connect's timestamps are instants. Debezium's timestamps
   * have no zone, and are written as if they were in UTC.
   */
  private static Object time(Object count, ChronoUnit unit, @Nullable Object typeName) {
    Instant time = Instant.EPOCH.plus(((Number) count).longValue(), unit);
    return String.valueOf(typeName).startsWith("io.debezium")
        ? LocalDateTime.ofInstant(time, ZoneOffset.UTC)
        : time;
  }

  private static byte[] bytesOf(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(buffer.position(), bytes);
    return bytes;
  }

  private static BigDecimal decimal(@Nullable Object unscaled, @Nullable Object scale) {
    byte[] bytes =
        unscaled instanceof ByteBuffer buffer
            ? bytesOf(buffer)
            : unscaled instanceof String text ? Base64.getDecoder().decode(text) : new byte[0];
    int places = Integer.parseInt(String.valueOf(scale));
    if (bytes.length > 100 || places < -400 || places > 400) {
      throw new ArithmeticException();
    }
    return new BigDecimal(new BigInteger(bytes), places);
  }
}

package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.WallClocks;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Reads the start and end of an order from Debezium's records, which may not say that a number is a
 * DATE or a TIMESTAMP. Debezium writes a time with a zone only as text, and a time without a zone
 * as if it were in UTC.
 */
final class DebeziumTimes {
  private static final long LAST_DAY = LocalDate.of(9999, 12, 31).toEpochDay();

  private final Mapping mapping;
  private final Consumer<String> onGuess;

  DebeziumTimes(Mapping mapping, Consumer<String> onGuess) {
    this.mapping = mapping;
    // In UTC, a wall-clock time and an instant are the same, so no guess needs a warning.
    this.onGuess = mapping.zone().normalized().equals(ZoneOffset.UTC) ? guess -> {} : onGuess;
  }

  /** Returns the function that converts the start and the end of one record. */
  UnaryOperator<Object> in(ChangeEvent change, boolean keyIsObject) throws BadRecordException {
    String schema = change.value().schemaName();
    // Other producers have objects as keys too, but do not call their rows <table>.Value.
    boolean certain =
        change.isDebeziums() || (keyIsObject && schema != null && schema.endsWith(".Value"));
    if (!certain && !keyIsObject) {
      return UnaryOperator.identity();
    }
    return value -> {
      if ((value instanceof Integer || value instanceof Long)
          && isDayCount(((Number) value).longValue())) {
        return LocalDate.ofEpochDay(((Number) value).longValue());
      }
      if (value instanceof Instant connectsTimestamp && certain && !namesUnit()) {
        onGuess.accept(
            "Connect's Timestamp was read as a TIMESTAMP in --zone. If it is an instant, add --advertisers-time-format millis.");
        return WallClocks.inUtc(connectsTimestamp);
      }
      return schema == null && mapping.timeFormat() == null ? guess(value, certain) : value;
    };
  }

  private boolean namesUnit() {
    return String.valueOf(mapping.timeFormat()).matches("seconds|millis|micros|nanos");
  }

  /**
   * Whether a number is a count of days since 1970: from 1997 to 2243, or the date that databases
   * use for "no end".
   */
  private static boolean isDayCount(long number) {
    return (number >= 10_000 && number <= 99_999) || number == LAST_DAY;
  }

  /**
   * Guesses what a time without a schema means. Any producer may write epoch milliseconds, but
   * finer units are nearly always Debezium's wall-clock times.
   */
  private Object guess(Object value, boolean certain) {
    LocalDateTime wallClock = WallClocks.of(value);
    if (wallClock == null) {
      return value;
    }
    if (value instanceof Long count && (certain || WallClocks.unitOf(count) != ChronoUnit.MILLIS)) {
      onGuess.accept(
          "Without schemas, a count was read as a TIMESTAMP in --zone. If it is an instant, give"
              + " its unit in --advertisers-time-format.");
      return wallClock;
    }
    onGuess.accept(
        "Without schemas, a time was read as an instant. If it is a TIMESTAMP in --zone, add"
            + " --advertisers-time-format local.");
    return value;
  }
}

package io.admatch.formats.internal.values;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Recovers local times that were written as if they were in UTC, as Debezium writes a {@code
 * TIMESTAMP} column.
 */
public final class WallClocks {
  private static final Pattern COUNT = Pattern.compile("\\d{12,19}");

  /**
   * Matches a time in UTC whose fraction has no trailing zeros. Debezium pads the fraction only for
   * a true instant, so an unpadded time may be a local one.
   */
  private static final Pattern UNPADDED_UTC =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{0,8}[1-9])?Z");

  private WallClocks() {}

  /**
   * Returns the local time in an epoch count of milliseconds, microseconds or nanoseconds, or in a
   * text such as {@code 2026-03-02T10:00:00Z}. Returns null for any other value.
   */
  public static @Nullable LocalDateTime of(Object value) {
    if (!(value instanceof Long || value instanceof String)) {
      return null;
    }
    String text = value.toString().strip();
    try {
      if (COUNT.matcher(text).matches() && !DateTexts.looksCompact(text)) {
        long count = Long.parseLong(text);
        return inUtc(Instant.EPOCH.plus(count, unitOf(count)));
      }
      return UNPADDED_UTC.matcher(text).matches() ? inUtc(Instant.parse(text)) : null;
    } catch (NumberFormatException | DateTimeException noTime) {
      return null;
    }
  }

  public static LocalDateTime inUtc(Instant time) {
    return LocalDateTime.ofInstant(time, ZoneOffset.UTC);
  }

  /**
   * Guesses the unit of an epoch count, as the largest that keeps it within the year 9999. The
   * guess is right for any time after 1978.
   */
  public static ChronoUnit unitOf(long count) {
    return count < Times.END_OF_9999
        ? ChronoUnit.MILLIS
        : count < Times.END_OF_9999 * 1000 ? ChronoUnit.MICROS : ChronoUnit.NANOS;
  }
}

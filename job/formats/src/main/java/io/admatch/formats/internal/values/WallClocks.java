package io.admatch.formats.internal.values;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recovers times without a zone that were written as if they were in UTC. */
public final class WallClocks {
  private static final Pattern COUNT = Pattern.compile("\\d{12,19}");

  /** Debezium pads the fraction of a time that has a zone, and of no other. */
  private static final Pattern UNPADDED_UTC =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{0,8}[1-9])?Z");

  private WallClocks() {}

  /** Returns null unless the value is a count of milliseconds or less, or a text that ends in Z. */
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

  /** The largest unit that stays within the year 9999, which is right for any time after 1978. */
  public static ChronoUnit unitOf(long count) {
    return count < Times.END_OF_9999
        ? ChronoUnit.MILLIS
        : count < Times.END_OF_9999 * 1000 ? ChronoUnit.MICROS : ChronoUnit.NANOS;
  }
}

package io.admatch.formats.internal.mapping;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Recognises Postgres's dates {@code infinity} and {@code -infinity}. An export has them as those
 * words. Debezium also writes the extremes of each type, in any of its units.
 */
final class InfiniteDates {
  /** Matches the word "infinity", or an ISO date whose year has six digits or more. */
  private static final Pattern TEXT = Pattern.compile("[+-]?infinity|[+-]\\d{6,}-\\d\\d-\\d\\d.*");

  // What Debezium 3.7 writes for a DATE, in days from 1970.
  private static final long INFINITE_DAY = 2_146_033_979;
  private static final long MINUS_INFINITE_DAY = -2_147_472_691;

  /**
   * The Postgres driver's infinity in epoch milliseconds. Its minus infinity, and both infinities
   * in finer units, are further from zero.
   */
  private static final long INFINITE_MILLIS = 9_223_372_036_825_200_000L;

  private static final Instant LAST_NANOSECOND = Instant.EPOCH.plusNanos(Long.MAX_VALUE);
  private static final Instant FIRST_NANOSECOND = Instant.EPOCH.plusNanos(Long.MIN_VALUE);

  private InfiniteDates() {}

  /**
   * Returns {@code Long.MAX_VALUE} for infinity, {@code Long.MIN_VALUE} for minus infinity, and
   * null for any other value.
   */
  static @Nullable Long timeOf(Object value) {
    if (value instanceof Integer || value instanceof Long) {
      long count = ((Number) value).longValue();
      return extreme(
          count == INFINITE_DAY || count >= INFINITE_MILLIS,
          count == MINUS_INFINITE_DAY || count <= -INFINITE_MILLIS);
    }
    Object time = value instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : value;
    if (time.equals(LAST_NANOSECOND) || time.equals(FIRST_NANOSECOND)) {
      return time.equals(LAST_NANOSECOND) ? Long.MAX_VALUE : Long.MIN_VALUE;
    }
    if (time instanceof String || time instanceof Instant || time instanceof LocalDate) {
      String text = time.toString().strip().toLowerCase(Locale.ROOT);
      boolean isInfinite = TEXT.matcher(text).matches();
      return extreme(isInfinite && !text.startsWith("-"), isInfinite && text.startsWith("-"));
    }
    return null;
  }

  private static @Nullable Long extreme(boolean isLast, boolean isFirst) {
    if (!isLast && !isFirst) {
      return null;
    }
    return isLast ? Long.MAX_VALUE : Long.MIN_VALUE;
  }
}

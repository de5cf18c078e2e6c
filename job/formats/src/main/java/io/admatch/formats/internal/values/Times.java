package io.admatch.formats.internal.values;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.util.Collection;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** Reads times as epoch milliseconds, by a named format or else by each value's shape. */
public final class Times {
  /**
   * The name of the format for times that are written as if in UTC, but are meant in the user's
   * zone.
   */
  public static final String LOCAL = "local";

  /** The power of ten that turns each unit into milliseconds. */
  private static final Map<String, Integer> UNITS =
      Map.of("seconds", 3, "millis", 0, "micros", -3, "nanos", -6);

  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,19}([.,]\\d{1,12})?");
  private static final Pattern EXPONENT = Pattern.compile("\\d[.,](\\d{0,30})[eE](\\+?)\\d{1,2}");
  private static final Pattern HOUR_ONLY =
      Pattern.compile("20\\d\\d(0[1-9]|1[0-2])[0-3]\\d[0-2]\\d");
  static final long END_OF_9999 = 253_402_300_800_000L;

  private final @Nullable String format;
  private final @Nullable Integer unit;
  private final @Nullable String dayOrder;
  private final DateTexts dates;

  /**
   * Creates a reader.
   *
   * @param format a unit, {@code compact}, {@code iso}, {@code local}, an order of day and month,
   *     or a pattern; null to go by shape
   * @throws IllegalArgumentException if the format is none of these
   */
  public Times(@Nullable String format, ZoneId zone) {
    this.format = format;
    this.unit = format == null ? null : UNITS.get(format);
    this.dayOrder =
        WrittenDates.DAY_FIRST.equals(format) || WrittenDates.MONTH_FIRST.equals(format)
            ? format
            : null;
    boolean named =
        unit != null
            || dayOrder != null
            || "iso".equals(format)
            || "compact".equals(format)
            || LOCAL.equals(format);
    this.dates = new DateTexts(named ? null : format, zone);
  }

  /** Converts a number, a text or a date object to epoch milliseconds, from 1970 to 9999. */
  public long read(Object value) throws BadRecordException {
    long millis;
    try {
      millis = convert(value);
    } catch (DateTimeException | ArithmeticException | NumberFormatException e) {
      String expected = format == null ? "; describe it with --time-format" : " as " + format;
      throw new BadRecordException(
          RejectionReason.BAD_TIMESTAMP, Texts.quote(value) + " is not a time" + expected);
    }
    if (millis < 0) {
      throw new BadRecordException(
          RejectionReason.BAD_TIMESTAMP, Texts.quote(value) + " is before 1970");
    }
    if (millis >= END_OF_9999) {
      throw new BadRecordException(
          RejectionReason.FUTURE_TIMESTAMP, Texts.quote(value) + " is after 9999");
    }
    return millis;
  }

  /**
   * Returns advice to append when a time is rejected as being in the future, or "". For example,
   * {@code 2026030215} reads as seconds in 2034, but is probably a date and an hour.
   */
  public static String hintFor(Object value) {
    return HOUR_ONLY.matcher(value.toString().strip()).matches()
        ? "; if " + value + " is a date and an hour, add --time-format yyyyMMddHH"
        : "";
  }

  /**
   * Whether a value is a date with no time of day, such as {@code 2026-03-02}.
   *
   * @param millis the time that the value was read as
   */
  public boolean isDateAlone(Object value, long millis) {
    String text = value.toString().strip();
    boolean count = NUMBER.matcher(text).matches() && (unit != null || text.length() > 8);
    return value instanceof LocalDate
        || (!(value instanceof TemporalAccessor)
            && !count
            && !text.contains(":")
            && dates.isMidnight(millis));
  }

  /** Whether the unit of an epoch number is guessed from its number of digits. */
  public boolean guessesUnit() {
    return format == null || dayOrder != null;
  }

  public boolean isMidnight(long millis) {
    return dates.isMidnight(millis);
  }

  public long nextDay(long millis) {
    return dates.nextDay(millis);
  }

  private long convert(Object value) throws BadRecordException {
    if (value instanceof Instant instant) {
      return instant.toEpochMilli();
    }
    if (value instanceof TemporalAccessor typed) {
      return dates.toMillis(typed);
    }
    if (value instanceof Map<?, ?>
        || value instanceof Collection<?>
        || value instanceof GenericRecord) {
      throw new BadRecordException(
          RejectionReason.BAD_TIMESTAMP,
          "is an object or a list, and dates in that form are not read; write it as text, such as 2026-03-02T09:00+01:00");
    }
    LocalDateTime wallClock = LOCAL.equals(format) ? WallClocks.of(value) : null;
    if (wallClock != null) {
      return dates.toMillis(wallClock);
    }
    String text =
        value instanceof Double real
            ? BigDecimal.valueOf(real).toPlainString()
            : value instanceof BigDecimal exact ? exact.toPlainString() : value.toString();
    if (format == null && text.length() == 13 && isDigits(text)) {
      return Long.parseLong(text);
    }
    text = text.strip();
    if (dates.hasPattern()) {
      return dates.byPattern(text);
    }
    if ("compact".equals(format)) {
      return dates.compact(text);
    }
    if (!"iso".equals(format) && NUMBER.matcher(text).matches()) {
      return fromNumber(text);
    }
    Matcher exponent = EXPONENT.matcher(text);
    if (exponent.matches()) {
      // A spreadsheet rounds to a few digits and signs the exponent (1.77241E+12), which loses the
      // time. Java drops only trailing zeros and writes no sign (1.7724096E9), which is exact.
      if (exponent.group(1).length() >= (exponent.group(2).isEmpty() ? 6 : 9)
          && !"iso".equals(format)) {
        return fromNumber(new BigDecimal(text.replace(',', '.')).toPlainString());
      }
      throw new BadRecordException(
          RejectionReason.BAD_TIMESTAMP,
          Texts.quote(text) + " has lost its last digits, as in a spreadsheet; export it as text");
    }
    return dates.byShape(text, dayOrder);
  }

  private long fromNumber(String text) throws BadRecordException {
    BigDecimal number = new BigDecimal(text.replace(',', '.'));
    if (unit == null && DateTexts.looksCompact(text)) {
      if (text.length() == 12) {
        throw ambiguous(text, "epoch milliseconds or yyyyMMddHHmm", " millis or compact");
      }
      return dates.compact(text);
    }
    return number
        .movePointRight(unit != null ? unit : unitBySize(number, text))
        .setScale(0, RoundingMode.FLOOR)
        .longValueExact();
  }

  /**
   * Guesses an epoch number's unit from its digits, and returns the power of ten that turns it into
   * milliseconds. From September 2001 on, each unit has its own range of lengths. A number of under
   * 10 digits is taken for milliseconds in made-up data.
   */
  private static int unitBySize(BigDecimal number, String text) throws BadRecordException {
    int digits = number.precision() - number.scale();
    if (digits < 10 && number.stripTrailingZeros().scale() > 0) {
      throw ambiguous(
          text, "seconds or a spreadsheet's day number", " seconds, or format the cell as a date");
    }
    return digits < 10 ? 0 : digits <= 11 ? 3 : digits <= 15 ? 0 : digits <= 18 ? -3 : -6;
  }

  static BadRecordException ambiguous(String text, String readings, String formats) {
    return new BadRecordException(
        RejectionReason.AMBIGUOUS,
        Texts.quote(text) + " could be " + readings + "; settle it with --time-format" + formats);
  }

  private static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }
}

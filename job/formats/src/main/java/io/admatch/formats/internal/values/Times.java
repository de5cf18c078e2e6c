package io.admatch.formats.internal.values;

import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.text.Texts;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads times as epoch milliseconds, by a named format or else by each value's shape. */
public final class Times {
  /** The power of ten that turns each unit into milliseconds. */
  private static final Map<String, Integer> UNITS =
      Map.of("seconds", 3, "millis", 0, "micros", -3, "nanos", -6);

  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,19}([.,]\\d{1,12})?");
  private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d{0,8}[eE]\\+?\\d+");
  private static final long END_OF_9999 = 253_402_300_800_000L;

  private final @Nullable String format;
  private final @Nullable Integer unit;
  private final DateTexts dates;

  /**
   * Creates a reader.
   *
   * @param format a unit, {@code compact}, {@code iso} or a pattern; null to go by shape
   * @throws IllegalArgumentException if the format is none of these
   */
  public Times(@Nullable String format, ZoneId zone) {
    this.format = format;
    this.unit = format == null ? null : UNITS.get(format);
    boolean named = unit != null || "iso".equals(format) || "compact".equals(format);
    this.dates = new DateTexts(named ? null : format, zone);
  }

  /** Reads a decoded value. */
  public long read(Object value) throws BadRecordException {
    long millis;
    try {
      millis = convert(value);
    } catch (DateTimeException | ArithmeticException | NumberFormatException e) {
      String expected = format == null ? "; describe it with --time-format" : " as " + format;
      throw new BadRecordException(
          Fault.BAD_TIMESTAMP, Texts.quote(value) + " is not a time" + expected);
    }
    if (millis < 0) {
      throw new BadRecordException(Fault.BAD_TIMESTAMP, Texts.quote(value) + " is before 1970");
    }
    if (millis >= END_OF_9999) {
      throw new BadRecordException(Fault.FUTURE_TIMESTAMP, Texts.quote(value) + " is after 9999");
    }
    return millis;
  }

  private long convert(Object value) throws BadRecordException {
    if (value instanceof Instant instant) {
      return instant.toEpochMilli();
    }
    if (value instanceof TemporalAccessor typed) {
      return dates.toMillis(typed);
    }
    String text =
        value instanceof Double real ? BigDecimal.valueOf(real).toPlainString() : value.toString();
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
    if (ROUNDED.matcher(text).matches()) {
      throw new BadRecordException(
          Fault.BAD_TIMESTAMP,
          Texts.quote(text) + " has lost its last digits, as in a spreadsheet; export it as text");
    }
    return dates.byShape(text);
  }

  private long fromNumber(String text) throws BadRecordException {
    BigDecimal number = new BigDecimal(text.replace(',', '.'));
    if (unit == null && DateTexts.looksCompact(text)) {
      if (text.length() == 12) {
        throw twoWays(text, "epoch milliseconds or yyyyMMddHHmm");
      }
      return dates.compact(text);
    }
    return number
        .movePointRight(unit != null ? unit : unitBySize(number, text))
        .setScale(0, RoundingMode.FLOOR)
        .longValueExact();
  }

  /** The units do not overlap from September 2001 on. Smaller counts are made-up milliseconds. */
  private static int unitBySize(BigDecimal number, String text) throws BadRecordException {
    int digits = number.precision() - number.scale();
    if (digits < 10 && number.stripTrailingZeros().scale() > 0) {
      throw twoWays(text, "seconds or a spreadsheet's day number");
    }
    return digits < 10 ? 0 : digits <= 11 ? 3 : digits <= 15 ? 0 : digits <= 18 ? -3 : -6;
  }

  static BadRecordException twoWays(String text, String readings) {
    return new BadRecordException(
        Fault.AMBIGUOUS,
        Texts.quote(text) + " could be " + readings + "; settle it with --time-format");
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

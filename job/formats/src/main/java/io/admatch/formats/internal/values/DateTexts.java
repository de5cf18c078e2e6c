package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses dates and times that are written as calendar text, to epoch milliseconds. A time without
 * an offset is in the user's zone.
 */
final class DateTexts {
  private static final DateTimeFormatter YEAR_FIRST =
      strict(
          new DateTimeFormatterBuilder()
              .parseCaseInsensitive()
              .appendPattern("uuuu-M-d[['T'][' ']H:mm[:ss")
              .optionalStart()
              .appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, true)
              .optionalEnd()
              .optionalEnd()
              .appendPattern("[' ']['UTC']")
              .optionalStart()
              .parseLenient()
              .appendOffset("+HH", "Z"));
  private static final DateTimeFormatter COMPACT =
      strict(new DateTimeFormatterBuilder().appendPattern("uuuuMMddHHmmssSSS"));

  private static final Pattern COMPACT_SHAPE =
      Pattern.compile("(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d(\\d{4}|\\d{6}|\\d{9})?");
  private static final Pattern YEAR_LAST =
      Pattern.compile("\\d{1,2}[/.-]\\d{1,2}[/.-]\\d{2,4}([ T,].*)?");

  /**
   * Debezium writes a date as {@code 2026-03-02Z}. Despite the Z, the date is in the user's zone.
   */
  private static final Pattern DATE_AND_Z = Pattern.compile("\\d{4}-\\d\\d-\\d\\dZ");

  private final @Nullable DateTimeFormatter pattern;
  private final ZoneId zone;

  DateTexts(@Nullable String pattern, ZoneId zone) {
    this.zone = zone;
    this.pattern =
        pattern == null
            ? null
            : strict(
                new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(pattern)
                    .parseDefaulting(ChronoField.ERA, 1));
  }

  private static DateTimeFormatter strict(DateTimeFormatterBuilder builder) {
    return builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
  }

  boolean hasPattern() {
    return pattern != null;
  }

  long byPattern(String text) {
    return toMillis(requireNonNull(pattern).parse(text));
  }

  static boolean looksCompact(String digits) {
    return COMPACT_SHAPE.matcher(digits).matches();
  }

  /** Reads yyyyMMdd, followed by as much of HHmmssSSS as is there. */
  long compact(String digits) {
    if (!looksCompact(digits)) {
      throw new DateTimeException("not compact");
    }
    return toMillis(COMPACT.parse(digits + "0".repeat(17 - digits.length())));
  }

  /**
   * Parses a date whose format is recognised from the text itself.
   *
   * @param dayOrder {@code day-first} or {@code month-first}, or null if that is not known
   */
  long byShape(String text, @Nullable String dayOrder) throws BadRecordException {
    Matcher zoned =
        Character.isLetter(text.isEmpty() ? ' ' : text.charAt(text.length() - 1))
                && !text.endsWith("Z")
            ? ZoneAbbreviations.AFTER_TIME.matcher(text)
            : null;
    if (zoned != null && zoned.matches() && !(beginsWithYear(text) && text.endsWith("UTC"))) {
      long onTheClock = new DateTexts(null, ZoneOffset.UTC).byShape(zoned.group(1), dayOrder);
      return ZoneAbbreviations.toMillis(
          LocalDateTime.ofInstant(Instant.ofEpochMilli(onTheClock), ZoneOffset.UTC),
          zoned.group(2),
          zone);
    }
    LocalDateTime written = beginsWithYear(text) ? null : WrittenDates.read(text, dayOrder);
    if (written != null) {
      return toMillis(written);
    }
    if (WrittenDates.isNumeric(text)) {
      throw Times.ambiguous(text, "day first or month first", " day-first or month-first");
    }
    if (YEAR_LAST.matcher(text).matches()) {
      throw new BadRecordException(
          RejectionReason.AMBIGUOUS,
          Texts.quote(text)
              + " has something after its date that is no time of day; describe it with --time-format and a Java pattern that fits it");
    }
    if (DATE_AND_Z.matcher(text).matches()) {
      return toMillis(LocalDate.parse(text, DateTimeFormatter.ISO_OFFSET_DATE));
    }
    TemporalAccessor parsed = YEAR_FIRST.parse(text.replace('/', '-').replace(',', '.'));
    return text.regionMatches(true, text.length() - 3, "UTC", 0, 3)
        ? toMillis(LocalDateTime.from(parsed).atZone(ZoneOffset.UTC))
        : toMillis(parsed);
  }

  private static boolean beginsWithYear(String text) {
    return text.startsWith("20") && text.length() > 2 && Character.isDigit(text.charAt(2));
  }

  long toMillis(TemporalAccessor time) {
    if (time.isSupported(ChronoField.INSTANT_SECONDS)) {
      return Instant.from(time).toEpochMilli();
    }
    LocalTime clock = time.query(TemporalQueries.localTime());
    if (clock == null && time.isSupported(ChronoField.HOUR_OF_AMPM)) {
      throw new DateTimeException("a 12-hour clock without AM or PM");
    }
    return LocalDate.from(time)
        .atTime(requireNonNullElse(clock, LocalTime.MIDNIGHT))
        .atZone(requireNonNullElse(time.query(TemporalQueries.zone()), zone))
        .toInstant()
        .toEpochMilli();
  }

  boolean isMidnight(long millis) {
    return nextDay(millis - 1) == millis;
  }

  /** Returns the start of the day that follows the given time, in the user's zone. */
  long nextDay(long millis) {
    return LocalDate.ofInstant(Instant.ofEpochMilli(millis), zone)
        .plusDays(1)
        .atStartOfDay(zone)
        .toInstant()
        .toEpochMilli();
  }
}

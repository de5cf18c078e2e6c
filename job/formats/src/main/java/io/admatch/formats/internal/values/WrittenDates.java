package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.Month;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parses dates that have the year last, such as {@code Mar 2, 2026} or {@code 16/2/2026 9:00 PM}.
 */
public final class WrittenDates {
  // The values of --time-format that say whether 3/2/2026 is in February or in March.
  public static final String DAY_FIRST = "day-first";
  public static final String MONTH_FIRST = "month-first";

  private static final String CLOCK =
      "(?:(?:T|,? |,? at )(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d))? ?(?<half>[AP]M)?)?";
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\\.?,? )?";
  private static final String DAY = "(?<day>\\d{1,2})(?:st|nd|rd|th|\\.)?";
  private static final String MONTH = "(?<month>[a-z]{3,9})\\.?";
  private static final String YEAR = ",?[ /-](?<year>\\d{4}|\\d\\d)";

  private static final Pattern NUMERIC =
      shape("(?<one>\\d{1,2})[/.-](?<two>\\d{1,2})[/.-](?<year>\\d{4}|\\d\\d)");
  private static final List<Pattern> NAMED =
      List.of(shape(DAY + "[ /-]" + MONTH + YEAR), shape(MONTH + "[ /-]" + DAY + YEAR));
  private static final Pattern SPACES = Pattern.compile("\\h+");
  private static final int LONGEST = 60;

  private WrittenDates() {}

  private static Pattern shape(String date) {
    return Pattern.compile(WEEKDAY + date + CLOCK, Pattern.CASE_INSENSITIVE);
  }

  private static String tidy(Object value) {
    return value instanceof String text && text.length() <= LONGEST
        ? SPACES
            .matcher(ZoneAbbreviations.AFTER_TIME.matcher(text.strip()).replaceFirst("$1"))
            .replaceAll(" ")
        : "";
  }

  /**
   * Whether a value is a date with its day and month in digits before the year, such as 3/2/2026.
   */
  public static boolean isNumeric(Object value) {
    return NUMERIC.matcher(tidy(value)).matches();
  }

  /**
   * Returns {@link #DAY_FIRST} or {@link #MONTH_FIRST} if a numeric date proves it by a day above
   * 12, as 16/2/2026 does. Otherwise returns null.
   */
  public static @Nullable String dayOrderOf(Object value) {
    Matcher date = NUMERIC.matcher(tidy(value));
    if (!date.matches() || isImpossible(date)) {
      return null;
    }
    return number(date, "one") <= 12
        ? (number(date, "two") > 12 && number(date, "two") <= 31 ? MONTH_FIRST : null)
        : mayBeginWithYear(date) ? null : DAY_FIRST;
  }

  /**
   * Whether a date is invalid whichever of day and month comes first, like the placeholder
   * 99/99/9999.
   */
  private static boolean isImpossible(Matcher date) {
    int one = number(date, "one");
    int two = number(date, "two");
    return !mayBeginWithYear(date) && (Math.min(one, two) > 12 || Math.max(one, two) > 31);
  }

  /**
   * Whether the last part has only two digits, so that the year could also be the first, as in
   * 26/03/02.
   */
  private static boolean mayBeginWithYear(Matcher date) {
    return date.group("year").length() == 2;
  }

  /**
   * Parses a date. Returns null if the text has none of the known shapes, or if day and month could
   * be swapped and {@code dayOrder} is null.
   */
  static @Nullable LocalDateTime read(String text, @Nullable String dayOrder) {
    String tidy = tidy(text);
    Matcher date = NUMERIC.matcher(tidy);
    if (date.matches()) {
      String settled = dayOrder != null ? dayOrder : dayOrderOf(text);
      int one = number(date, "one");
      int two = number(date, "two");
      return settled == null && !isImpossible(date) && (one != two || mayBeginWithYear(date))
          ? null
          : DAY_FIRST.equals(settled) ? at(date, two, one) : at(date, one, two);
    }
    for (Pattern shape : NAMED) {
      date = shape.matcher(tidy);
      if (date.matches()) {
        return at(date, month(date.group("month")), number(date, "day"));
      }
    }
    return null;
  }

  private static int month(String name) {
    return Stream.of(Month.values())
        .filter(month -> month.name().startsWith(name.toUpperCase(Locale.ROOT)))
        .findFirst()
        .orElseThrow(() -> new DateTimeException("no month"))
        .getValue();
  }

  private static LocalDateTime at(Matcher date, int month, int day) {
    int year = number(date, "year");
    int hour = number(date, "hour");
    String half = date.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
    }
    return LocalDateTime.of(
        year < 100 ? 2000 + year : year,
        month,
        day,
        hour,
        number(date, "minute"),
        number(date, "second"));
  }

  private static int number(Matcher date, String part) {
    return Integer.parseInt(requireNonNullElse(date.group(part), "0"));
  }
}

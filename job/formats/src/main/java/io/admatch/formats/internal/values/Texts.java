package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.regex.Pattern;

/** Makes users' text safe and short enough for a message. */
public final class Texts {
  /**
   * The characters that are spelled out. Joiners between characters outside ASCII stay, as in a
   * family emoji or a Persian word, and so do the tags that make the flag of a region.
   */
  private static final Pattern CONTROL =
      Pattern.compile(
          "(\\x{1F3F4}[\\x{E0020}-\\x{E007F}]{1,8})|(?!(?<=[^\\p{ASCII}\\p{Cf}])[\\u200c\\u200d][^\\p{ASCII}\\p{Cf}])[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\p{Cf}]");

  private Texts() {}

  public static String quote(Object value) {
    return "'" + printable(value.toString(), 60) + "'";
  }

  /** Cuts text to a length, and spells out characters that a terminal would act on. */
  public static String printable(String text, int length) {
    int end = length - 3;
    String cut =
        text.length() > length
            ? text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "..."
            : text;
    return CONTROL
        .matcher(cut)
        .replaceAll(
            match ->
                match.group(1) != null
                    ? "$1"
                    : "\\\\u%04x".formatted(match.group().codePointAt(0)));
  }

  /** The first line of an exception's message, or its class name if it has no message. */
  public static String firstLine(Throwable error) {
    String message = requireNonNullElse(error.getMessage(), "");
    return printable(message.lines().findFirst().orElse(error.getClass().getSimpleName()), 400);
  }

  /**
   * Trims white space, including the no-break spaces that spreadsheets pad with and that {@link
   * String#strip} keeps.
   */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isPadding(text.charAt(start))) {
      start++;
    }
    while (end > start && isPadding(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || (c >= '\u00a0' && (Character.isSpaceChar(c) || c == '\u200b'));
  }

  /** A time on the user's clock, as in "2026-03-02 14:30". */
  public static String time(long millis, ZoneId zone) {
    return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm")
        .format(Instant.ofEpochMilli(millis).atZone(zone));
  }

  /** Lists the first eight names in quotes, and says how many more there are. */
  public static String firstFew(Collection<String> names) {
    return names.stream().limit(8).map(Texts::quote).collect(joining(", "))
        + (names.size() > 8 ? " and " + (names.size() - 8) + " more" : "");
  }
}

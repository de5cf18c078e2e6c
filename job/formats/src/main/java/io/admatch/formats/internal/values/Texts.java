package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.regex.Pattern;

/** Makes users' text safe and short enough for a message. */
public final class Texts {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\p{Cf}]");

  private Texts() {}

  public static String quote(Object value) {
    return "'" + printable(value.toString(), 60) + "'";
  }

  /** Cuts text to a length, and spells out characters that a terminal would act on. */
  public static String printable(String text, int length) {
    String cut = text.length() > length ? text.substring(0, length - 3) + "..." : text;
    return CONTROL
        .matcher(cut)
        .replaceAll(match -> "\\\\u%04x".formatted((int) match.group().charAt(0)));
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

  /** Lists the first eight names in quotes, and says how many more there are. */
  public static String firstFew(Collection<String> names) {
    return names.stream().limit(8).map(Texts::quote).collect(joining(", "))
        + (names.size() > 8 ? " and " + (names.size() - 8) + " more" : "");
  }
}

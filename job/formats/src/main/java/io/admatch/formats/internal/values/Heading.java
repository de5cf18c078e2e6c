package io.admatch.formats.internal.values;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A column's name, split into the name proper, a unit and remarks. {@code Net rate in cents
 * (booked)} has the words "Net" and "rate", the unit cents, and the remark "booked".
 *
 * @param words the words of the name proper
 * @param remarks the words in brackets that are not part of a unit
 */
public record Heading(List<String> words, Unit unit, List<String> remarks) {
  private static final int LONGEST = 200;
  private static final Pattern BRACKETS = Pattern.compile("[(\\[][^)\\]]*[)\\]]?");
  private static final Pattern PER_CENT = Pattern.compile("(?i)\\bper cent\\b");
  private static final Pattern WORD =
      Pattern.compile("[A-Z]{0,2}\\p{Sc}|%|\\p{Lu}+s?(?!\\p{Ll})|\\p{Lu}?[\\p{L}&&\\P{Lu}]+|\\d+");

  private static final Pattern OFFSET =
      Pattern.compile("(?i)(?:UTC|GMT) ?([-+−]) ?(1[0-4]|0?\\d)(?::?([0-5]\\d))?(?!\\d)");

  public static Heading of(String name) {
    String text = PER_CENT.matcher(name.length() > LONGEST ? "" : name).replaceAll("%");
    List<String> words = wordsOf(BRACKETS.matcher(text).replaceAll(" "));
    List<String> extra = new ArrayList<>();
    BRACKETS.matcher(text).results().forEach(inside -> extra.addAll(wordsOf(inside.group())));
    while (words.size() > 1 && isUnitSuffix(words.get(words.size() - 1))) {
      extra.add(words.remove(words.size() - 1));
    }
    if (words.size() == 1 && words.get(0).matches("(?i)micros?|cents")) {
      // The name is nothing but a unit, as in "MicroAmount".
      extra.add(words.get(0));
    }
    if (words.size() > 1 && FieldPath.lettersOf(words.get(0)).isEmpty()) {
      extra.add(words.remove(0));
    }
    return new Heading(
        words,
        extra.stream().map(Unit::named).filter(Objects::nonNull).reduce(Unit.NONE, Unit::and),
        extra.stream().filter(word -> !isUnitWord(word)).toList());
  }

  /** The zone that a name such as {@code timestamp_utc} or {@code Time (GMT+2)} gives, or null. */
  public static @Nullable ZoneOffset zoneIn(String name) {
    Matcher offset = OFFSET.matcher(name);
    if (!offset.find()) {
      return wordsOf(name).stream().anyMatch(word -> word.matches("(?i)utc|gmt"))
          ? ZoneOffset.UTC
          : null;
    }
    int sign = offset.group(1).equals("+") ? 1 : -1;
    int minutes = offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3));
    return ZoneOffset.ofHoursMinutes(sign * Integer.parseInt(offset.group(2)), sign * minutes);
  }

  /** Splits text into words, also at capitals: {@code floorCents} gives "floor" and "Cents". */
  public static List<String> wordsOf(String text) {
    return WORD.matcher(text)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /**
   * Whether the last word of a name belongs to its unit. Some units count only in brackets: the p
   * of {@code price_p} need not mean pence, nor {@code all} the currency ALL.
   */
  private static boolean isUnitSuffix(String word) {
    return isUnitWord(word) && !word.matches("(?i)c|ct|p|all|top|try|cup|pen|mad");
  }

  private static boolean isUnitWord(String word) {
    return word.matches("(?i)in|amount") || Unit.named(word) != null;
  }

  /** The name proper, in lower case and without spaces or punctuation. */
  public String letters() {
    return FieldPath.lettersOf(String.join("", words));
  }
}

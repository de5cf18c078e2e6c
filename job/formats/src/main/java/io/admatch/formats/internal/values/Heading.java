package io.admatch.formats.internal.values;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A column's name, taken apart: {@code Net rate in cents (booked)}.
 *
 * @param words those of the name itself
 * @param remarks those in brackets that are no unit
 */
public record Heading(List<String> words, Unit unit, List<String> remarks) {
  private static final int LONGEST = 200;
  private static final Pattern BRACKETS = Pattern.compile("[(\\[][^)\\]]*[)\\]]?");
  private static final Pattern PER_CENT = Pattern.compile("(?i)\\bper cent\\b");
  private static final Pattern WORD =
      Pattern.compile("[A-Z]{0,2}\\p{Sc}|%|\\p{Lu}+s?(?!\\p{Ll})|\\p{Lu}?[\\p{L}&&\\P{Lu}]+|\\d+");

  public static Heading of(String name) {
    String text = PER_CENT.matcher(name.length() > LONGEST ? "" : name).replaceAll("%");
    List<String> words = wordsOf(BRACKETS.matcher(text).replaceAll(" "));
    List<String> extra = new ArrayList<>();
    BRACKETS.matcher(text).results().forEach(inside -> extra.addAll(wordsOf(inside.group())));
    while (words.size() > 1 && isUnitSuffix(words.get(words.size() - 1))) {
      extra.add(words.remove(words.size() - 1));
    }
    if (words.size() > 1 && FieldPath.lettersOf(words.get(0)).isEmpty()) {
      extra.add(words.remove(0));
    }
    return new Heading(
        words,
        extra.stream().map(Unit::named).filter(Objects::nonNull).reduce(Unit.NONE, Unit::and),
        extra.stream().filter(word -> !isUnitWord(word)).toList());
  }

  /** Also splits {@code floorCents}. */
  public static List<String> wordsOf(String text) {
    return WORD.matcher(text)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /**
   * Outside brackets, the p of {@code price_p} could be anything, and {@code all} is no currency.
   */
  private static boolean isUnitSuffix(String word) {
    return isUnitWord(word) && !word.matches("(?i)c|ct|p|all|top|try|cup|pen|mad");
  }

  private static boolean isUnitWord(String word) {
    return word.matches("(?i)in|amount") || Unit.named(word) != null;
  }

  /** The name itself, as {@link FieldPath#lettersOf} gives it. */
  public String letters() {
    return FieldPath.lettersOf(String.join("", words));
  }
}

package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.Vocabulary.Word;
import io.admatch.formats.internal.values.ZoneAbbreviations;
import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises the values that could be a term of an order, whatever their column is called. */
final class TermValues {
  private static final int LONGEST = 200;
  private static final String WEEKDAY =
      "(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun|week)(day)?s?|weekends?";
  private static final Pattern DAY_OF_WEEK = Pattern.compile("(?i)" + WEEKDAY);

  /** The words that may stand among the digits of a date, a time, a span or an amount. */
  private static final Pattern AMONG_DIGITS =
      Pattern.compile(
          "(?i)"
              + WEEKDAY
              + "|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
              + "|[ap]m|[tzhdkme]|st|nd|rd|th|to|and|at|per|an?|max|(hour|hr|day|month|imp|impression)s?");

  /** A time of day anywhere in a text, or a number with one word after it, as in "9-17 Uhr". */
  private static final Pattern MEASURE =
      Pattern.compile(".*\\b\\d{1,2}:\\d\\d\\b.*|\\d[\\P{L}]*\\h\\p{L}+\\.?");

  private static final Pattern NAME_OF_A_ZONE =
      Pattern.compile(
          "(?i).*\\b(eastern|central|mountain|pacific|european|standard|daylight|summer|mean|local) time\\b.*");
  private static final Pattern NOT_LETTERS = Pattern.compile("\\P{L}+");
  private static final Set<String> ZONES = ZoneId.getAvailableZoneIds();

  private TermValues() {}

  /**
   * Whether a value is a word such as "Paused", "CPC" or "weekly", or a time zone. No id or remark
   * looks like that.
   */
  static boolean isATermsWord(Object value) {
    String text = value.toString().strip();
    return Stream.of(
                Word.STOPPED,
                Word.FINISHED,
                Word.PER_THOUSAND,
                Word.PER_CLICK,
                Word.DAILY,
                Word.OTHER_KIND)
            .anyMatch(word -> word.is(text))
        || (text.contains("/") && ZONES.contains(text))
        || (text.length() <= LONGEST && NAME_OF_A_ZONE.matcher(text).matches())
        || ZoneAbbreviations.isKnown(text.replaceFirst("[+-][\\d:]+$", ""));
  }

  /** Whether a value is or holds a date, a time, hours, weekdays, an amount or a count. */
  static boolean isAQuantity(Object value) {
    if (value instanceof Map<?, ?> object) {
      return isAQuantity(object.values());
    }
    if (value instanceof Collection<?> list) {
      return list.stream().filter(Objects::nonNull).anyMatch(TermValues::isAQuantity);
    }
    String text = value.toString();
    if (text.length() > LONGEST || Word.NOTHING.is(text)) {
      return false;
    }
    if (MEASURE.matcher(text).matches()) {
      return true;
    }
    List<String> words = NOT_LETTERS.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
    return (text.chars().anyMatch(Character::isDigit)
            || words.stream().anyMatch(DAY_OF_WEEK.asMatchPredicate()))
        && words.stream()
            .allMatch(
                word ->
                    AMONG_DIGITS.matcher(word).matches()
                        || ZoneAbbreviations.isKnown(word)
                        || Currencies.named(word) != null);
  }
}

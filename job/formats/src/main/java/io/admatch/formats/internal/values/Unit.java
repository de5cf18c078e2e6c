package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.values.Vocabulary.Word;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The unit that a cell or a heading gives its numbers: per cent, cents, millionths or a currency.
 *
 * @param power the power of ten to multiply by, such as -2 for cents
 * @param currency a currency sign or ISO code, or null
 */
public record Unit(int power, boolean isPercent, @Nullable String currency) {
  public static final Unit NONE = new Unit(0, false, null);

  private static final Pattern TOKEN = Pattern.compile("[A-Z]{0,2}\\p{Sc}|%|\\p{L}{1,7}");
  private static final Pattern LEADING_UNIT = Pattern.compile("^\\h*+(" + TOKEN + ")\\h*+");
  private static final Pattern TRAILING_UNIT = Pattern.compile("(?<!\\p{L})(" + TOKEN + ")\\h*+$");

  /** Caches the unit of each currency sign, because every price in a file may begin with one. */
  private static final Map<Character, Unit> SIGNS = new ConcurrentHashMap<>();

  /** A cell's text, split into its number and its unit. */
  record Split(String number, Unit unit) {}

  /** The unit that one word or sign stands for, or null. */
  static @Nullable Unit named(String word) {
    if (Word.PERCENT.is(word)) {
      return new Unit(-2, true, null);
    }
    if (Word.CENTS.is(word) || Word.MICROS.is(word)) {
      return new Unit(Word.CENTS.is(word) ? -2 : -6, false, null);
    }
    String currency = Currencies.named(word);
    return currency == null ? null : new Unit(0, false, currency);
  }

  /** Splits a cell into its number and the units on either side, as in {@code $8.00 USD}. */
  static Split split(String text) {
    if (text.length() > 1
        && Character.getType(text.charAt(0)) == Character.CURRENCY_SYMBOL
        && isBare(text.substring(1))) {
      return new Split(
          text.substring(1),
          SIGNS.computeIfAbsent(
              text.charAt(0), sign -> requireNonNullElse(named(sign.toString()), NONE)));
    }
    String rest = text;
    Unit unit = NONE;
    for (Pattern side : List.of(LEADING_UNIT, LEADING_UNIT, TRAILING_UNIT, TRAILING_UNIT)) {
      Matcher token = side.matcher(rest);
      Unit found = token.find() ? named(token.group(1)) : null;
      if (found != null) {
        unit = unit.and(found);
        rest = Texts.trim(token.replaceFirst(""));
      }
    }
    return new Split(rest, unit);
  }

  public static Unit ofCell(Object value) {
    if (value instanceof FormattedNumber formatted) {
      return requireNonNullElse(named(formatted.sign()), NONE);
    }
    return value instanceof String text && !isBare(text) ? split(text).unit() : NONE;
  }

  /**
   * Whether a text need not be searched for a unit: it is empty, too long, or has digits at both
   * ends.
   */
  private static boolean isBare(String text) {
    return text.isEmpty()
        || text.length() > Numbers.MAX_LENGTH
        || (Character.isDigit(text.charAt(0)) && Character.isDigit(text.charAt(text.length() - 1)));
  }

  /** Combines two units. Of two currencies the longer name wins, since USD says more than $. */
  Unit and(Unit other) {
    boolean keepsCurrency =
        other.currency == null || (currency != null && currency.length() > other.currency.length());
    return new Unit(
        Math.min(power, other.power),
        isPercent || other.isPercent,
        keepsCurrency ? currency : other.currency);
  }

  /**
   * Applies this unit's power of ten. Moving the decimal point turns 0.12% into exactly the double
   * 0.0012, which dividing by 100 may not.
   */
  double scale(double number) {
    return power == 0 || !Double.isFinite(number)
        ? number
        : BigDecimal.valueOf(number).scaleByPowerOfTen(power).doubleValue();
  }

  /** The scale in words for a message, or null if this unit does not scale numbers. */
  public @Nullable String scaleName() {
    return power == 0 ? null : isPercent ? "per cent" : power == -2 ? "cents" : "millionths";
  }
}

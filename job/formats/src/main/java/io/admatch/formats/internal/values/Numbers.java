package io.admatch.formats.internal.values;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads numbers as people write them: {@code 1.2e-4}, {@code 0.12%}, {@code 0,5}, {@code
 * $1,234.50}. Only a form like {@code 1,234} can be read two ways, and that is never guessed.
 *
 * @param comma how to read {@code 1,234}
 * @param point how to read {@code 1.234}
 */
public record Numbers(Reading comma, Reading point) {

  /** A decimal mark. */
  public enum Mark {
    POINT,
    COMMA
  }

  /** What a lone mark before three digits means. */
  public enum Reading {
    DECIMAL,
    THOUSANDS,
    UNKNOWN
  }

  public static final Numbers UNSETTLED = new Numbers(Reading.UNKNOWN, Reading.UNKNOWN);

  private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern ONE_MARK = Pattern.compile("[+-]?\\d*[.,]\\d*([eE][+-]?\\d+)?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "([+-]?[1-9]\\d{0,2}([.,'\u2019\\h])\\d{3}(?:\\2\\d{3}){0,40})(?:(?!\\2)[.,](\\d+))?");

  private static final Pattern NOT_FINITE = Pattern.compile("(?i)([+-]?)(nan|inf|infinity)");
  static final int MAX_LENGTH = 400;

  /**
   * Works out how to read {@code 1,234} and {@code 1.234} from a file's other numbers. For example,
   * a sample {@code 0,5} proves that the comma is the decimal mark.
   *
   * @param chosenMark the mark from {@code --decimal}, or null
   * @param semicolons whether cells are separated by semicolons, as in countries with decimal
   *     commas
   */
  public static Numbers infer(@Nullable Mark chosenMark, List<String> samples, boolean semicolons) {
    if (chosenMark != null) {
      return chosenMark == Mark.POINT
          ? new Numbers(Reading.THOUSANDS, Reading.DECIMAL)
          : new Numbers(Reading.DECIMAL, Reading.THOUSANDS);
    }
    boolean commas = samples.stream().anyMatch(sample -> provesDecimal(sample, ','));
    boolean points = samples.stream().anyMatch(sample -> provesDecimal(sample, '.'));
    return new Numbers(
        commas && !points ? Reading.DECIMAL : Reading.UNKNOWN,
        commas || (semicolons && !points) ? Reading.UNKNOWN : Reading.DECIMAL);
  }

  /**
   * Works out how to read whole numbers, such as goals. Unlike {@link #infer}, this does not assume
   * a decimal point: {@code 2.000} may mean 2000 even beside a rate of {@code 0.50}.
   */
  public static Numbers inferForCounts(@Nullable Mark chosenMark, Collection<String> samples) {
    if (chosenMark != null) {
      return infer(chosenMark, List.of(), false);
    }
    boolean points =
        samples.stream()
            .anyMatch(sample -> provesDecimal(sample, '.') || provesThousands(sample, ","));
    boolean commas =
        samples.stream()
            .anyMatch(sample -> provesDecimal(sample, ',') || provesThousands(sample, "."));
    return new Numbers(
        points && !commas ? Reading.THOUSANDS : Reading.UNKNOWN,
        commas && !points ? Reading.THOUSANDS : Reading.UNKNOWN);
  }

  private static boolean provesThousands(String sample, String mark) {
    String bare = sample.length() > MAX_LENGTH ? "" : Unit.split(sample).number();
    Matcher grouped = GROUPED.matcher(bare);
    return grouped.matches() && grouped.group(2).equals(mark) && !AMBIGUOUS.matcher(bare).matches();
  }

  private static boolean provesDecimal(String sample, char mark) {
    if (sample.length() > MAX_LENGTH || sample.indexOf(mark) < 0) {
      return false;
    }
    String bare = Unit.split(sample).number();
    return ONE_MARK.matcher(bare).matches() && !AMBIGUOUS.matcher(bare).matches();
  }

  /** Reads a number or its text. Any other value is rejected with the given reason. */
  public double read(Object value, RejectionReason reason) throws BadRecordException {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    if (value instanceof String text && text.length() <= MAX_LENGTH) {
      try {
        return isPlain(text) ? parse(text) : readDecorated(text.strip());
      } catch (NumberFormatException e) {
        throw new BadRecordException(reason, Texts.quote(value) + " is not a number");
      }
    }
    throw new BadRecordException(reason, Texts.quote(value) + " is not a number");
  }

  /**
   * Reads a number and scales it by the unit in its column's heading: 850 under {@code cpm_cents}
   * is 8.5. A cell with a scale of its own, such as {@code 5%}, is not scaled again.
   */
  public double read(Object value, Unit heading, RejectionReason reason) throws BadRecordException {
    double number = read(value, reason);
    Unit own = heading.power() == 0 ? heading : Unit.ofCell(value);
    if (heading.power() == 0 || own.power() != 0 || own.isPercent()) {
      return number;
    }
    if (own.currency() != null) {
      throw new BadRecordException(
          reason,
          Texts.quote(value)
              + " is in "
              + own.currency()
              + ", but its heading says "
              + heading.scaleName());
    }
    return heading.scale(number);
  }

  private boolean isPlain(String text) {
    return hasOnlyNumberCharacters(text)
        && text.indexOf('.') == text.lastIndexOf('.')
        && (point == Reading.DECIMAL || !AMBIGUOUS.matcher(text).matches());
  }

  private double readDecorated(String text) throws BadRecordException {
    Matcher notFinite = NOT_FINITE.matcher(text);
    if (notFinite.matches()) {
      boolean nan = notFinite.group(2).equalsIgnoreCase("nan");
      return nan ? Double.NaN : Double.parseDouble(notFinite.group(1) + "Infinity");
    }
    Unit.Split split = Unit.split(text);
    String plain = withPoint(split.number().replace('\u2212', '-'));
    if (!hasOnlyNumberCharacters(plain)
        || (split.unit().isPercent() && split.unit().currency() != null)) {
      throw new NumberFormatException();
    }
    int power = split.unit().power();
    if (power == 0) {
      return parse(plain);
    }
    return plain.contains("e") || plain.contains("E")
        ? split.unit().scale(parse(plain))
        : parse(plain + "e" + power);
  }

  private String withPoint(String text) throws BadRecordException {
    boolean decimal = ONE_MARK.matcher(text).matches();
    if (AMBIGUOUS.matcher(text).matches()) {
      Reading reading = text.contains(",") ? comma : point;
      if (reading == Reading.UNKNOWN) {
        throw new BadRecordException(
            RejectionReason.AMBIGUOUS,
            "%s could be %s or %s; settle it with --decimal comma or --decimal point"
                .formatted(Texts.quote(text), text.replace(',', '.'), text.replaceAll("[.,]", "")));
      }
      decimal = reading == Reading.DECIMAL;
    }
    if (decimal) {
      return text.replace(',', '.');
    }
    Matcher grouped = GROUPED.matcher(text);
    return grouped.matches()
        ? grouped.group(1).replace(grouped.group(2), "")
            + "."
            + requireNonNullElse(grouped.group(3), "0")
        : text;
  }

  /** Java's parser also takes {@code 1f} and {@code 0x1p3}, which no log means as numbers. */
  private static boolean hasOnlyNumberCharacters(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((c < '0' || c > '9') && "+-.eE".indexOf(c) < 0) {
        return false;
      }
    }
    return true;
  }

  private static double parse(String plain) {
    return NumberInput.parseDouble(plain, true);
  }
}

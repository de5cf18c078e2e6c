package io.admatch.formats.internal.files;

import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.values.Currencies;
import io.admatch.formats.internal.values.FormattedNumber;
import io.admatch.formats.internal.values.Texts;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/**
 * Converts a workbook's cells to text, numbers, booleans and dates, by their number formats. A
 * formula gives its saved result.
 */
final class CellValues {
  /**
   * A cell with an error such as {@code #REF!}, or a formula with no saved result. It rejects its
   * row only if a field is read from it.
   */
  record Unusable(String text, String why) {
    @Override
    public String toString() {
      return text;
    }
  }

  /**
   * Matches the parts of a number format that are not format codes: text, colours, conditions and
   * padding.
   */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i)general");

  private static final Pattern DATE_CODES = Pattern.compile("[ymdhsYMDHS]");
  private static final Pattern CURRENCY =
      Pattern.compile("\\[\\$([^]-]*)[^]]*]|\"([^\"]*)\"|[_*].|(\\p{Sc})");
  private static final Pattern ERROR = Pattern.compile("#(N/A|[A-Z/0_]{3,12}[!?])");

  /**
   * Prefixes a {@code Format}'s sign that is mere text. The format {@code 0"%"} shows 5 as 5%,
   * while the true per cent format {@code 0%} shows 0.05 as 5%.
   */
  private static final String LITERAL = "'";

  /**
   * What a number format says about its number.
   *
   * @param sign the per cent sign or currency that is shown with the number, or ""
   */
  private record Format(boolean isDate, String sign) {}

  private final LocalDateTime day0;
  private final Map<List<Object>, Format> formats = new HashMap<>();

  CellValues(boolean countsFrom1904) {
    day0 = (countsFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
  }

  Object of(@Nullable Cell cell, Set<String> uncalculated) {
    Object value = cell == null ? null : cell.getValue();
    if (cell == null || value == null) {
      return cell != null
              && cell.getFormula() != null
              && uncalculated.contains(cell.getAddress().toString())
          ? new Unusable(
              "=" + cell.getFormula(),
              "is a formula with no saved result; open the workbook in a spreadsheet and save it")
          : "";
    }
    if (value instanceof BigDecimal number) {
      return number(
          number,
          formats.computeIfAbsent(
              List.of(
                  requireNonNullElse(cell.getDataFormatId(), 0),
                  requireNonNullElse(cell.getDataFormatString(), "")),
              key -> format((Integer) key.get(0), (String) key.get(1))));
    }
    String text = Texts.trim(value.toString());
    return value instanceof Boolean
        ? value
        : text.startsWith("#") && ERROR.matcher(text).matches()
            ? new Unusable(text, "is a spreadsheet's error; mend the formula behind it")
            : text;
  }

  private Object number(BigDecimal number, Format format) {
    double real = number.doubleValue();
    if (format.isDate()) {
      LocalDateTime time = day0.plus(Duration.ofMillis(Math.round(real * 86_400_000)));
      return time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : time;
    }
    if (format.sign().startsWith(LITERAL)) {
      return number.toPlainString() + format.sign().substring(LITERAL.length());
    }
    Number plain =
        real == Math.rint(real) && Math.abs(real) < 1e18
            ? (Number) number.longValue()
            : (Number) real;
    return format.sign().isEmpty() ? plain : new FormattedNumber(plain, format.sign());
  }

  /**
   * Interprets a number format. Built-in formats are recognised by id, because a workbook need not
   * store their codes.
   */
  private static Format format(int id, String code) {
    String codes = LITERALS.matcher(code).replaceAll("");
    if ((id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 50 && id <= 58)
        || DATE_CODES.matcher(codes).find()) {
      return new Format(true, "");
    }
    if (id == 9 || id == 10 || codes.contains("%")) {
      return new Format(false, "%");
    }
    if (code.contains("%") || code.contains("¢")) {
      return new Format(false, LITERAL + (code.contains("%") ? "%" : "¢"));
    }
    return new Format(
        false,
        CURRENCY
            .matcher(code)
            .results()
            .flatMap(found -> Stream.of(found.group(1), found.group(2), found.group(3)))
            .filter(Objects::nonNull)
            .map(text -> Currencies.named(text.strip()))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(""));
  }
}

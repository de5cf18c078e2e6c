package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.Unit;
import io.admatch.formats.internal.values.Vocabulary.Field;
import io.admatch.formats.internal.values.Vocabulary.Word;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises which field of a roster a column's name stands for: "Line item CPM (USD)" is {@code
 * contract_cpm}.
 */
public final class ColumnNames {
  /**
   * The field that a name stands for.
   *
   * @param doubt 0 for the field's own name, and higher for less certain names. Of several columns
   *     for one field, the one with the least doubt is read.
   */
  record Meaning(Field field, int doubt) {}

  // A name's doubt is its position in Field.otherNames(), plus these penalties if it is recognised
  // only without its unit, its prefix or its remark in brackets.
  private static final int WITH_UNIT = 100;
  private static final int WITH_PREFIX = 200;
  private static final int PER_PREFIX = 30;
  static final int WITH_REMARK = 1000;

  private static final Map<String, Meaning> BY_LETTERS = byLetters();
  private static final List<String> PREFIXES =
      Word.ORDER_PREFIX.spellings().stream().map(FieldPath::lettersOf).toList();

  private ColumnNames() {}

  private static Map<String, Meaning> byLetters() {
    Map<String, Meaning> names = new HashMap<>();
    for (Field field : Field.values()) {
      int doubt = 0;
      for (String name : field.otherNames()) {
        names.put(FieldPath.lettersOf(name), new Meaning(field, ++doubt));
      }
      names.putIfAbsent(FieldPath.lettersOf(field.key()), new Meaning(field, 0));
    }
    return names;
  }

  static @Nullable Meaning meaningOf(String name) {
    // A name such as Debezium's __deleted is metadata, and no field.
    if (name.startsWith("__")) {
      return null;
    }
    Meaning whole = BY_LETTERS.get(FieldPath.lettersOf(name));
    if (whole != null) {
      return whole;
    }
    Heading heading = Heading.of(name);
    String letters = heading.letters();
    int doubt = heading.remarks().isEmpty() ? WITH_UNIT : WITH_REMARK;
    Meaning found = BY_LETTERS.get(letters);
    for (String prefix : PREFIXES) {
      Meaning prefixed =
          found == null && letters.startsWith(prefix)
              ? BY_LETTERS.get(letters.substring(prefix.length()))
              : null;
      if (prefixed != null && prefixed.field() != Field.ADVERTISER) {
        found =
            new Meaning(
                prefixed.field(),
                prefixed.doubt() + WITH_PREFIX + PER_PREFIX * PREFIXES.indexOf(prefix));
      }
    }
    return found == null
            || !(heading.unit().equals(Unit.NONE) || RosterColumns.NUMERIC.contains(found.field()))
        ? null
        : new Meaning(found.field(), found.doubt() + doubt);
  }

  /**
   * Counts the cells of a row that are known column names, to tell a header from data. In a row
   * with a number, a word such as {@code CPM} or {@code Active} is a value and does not count.
   */
  public static int countIn(List<String> cells) {
    boolean hasNumber =
        cells.stream()
            .anyMatch(
                cell -> cell.matches("\\D{0,4}\\d[\\d.,/: -]*\\D{0,4}") && meaningOf(cell) == null);
    return (int)
        cells.stream()
            .filter(cell -> meaningOf(cell) != null && !(hasNumber && isValue(cell)))
            .distinct()
            .count();
  }

  /**
   * Whether a column could identify an order, as "Line item", "Order ID" or "Campaign name" could.
   */
  public static boolean mayNameAnOrder(String name) {
    return PREFIXES.contains(FieldPath.lettersOf(name).replaceFirst("(id|name|number)$", ""));
  }

  private static boolean isValue(String cell) {
    return Stream.of(Word.PER_THOUSAND, Word.PER_CLICK, Word.RUNNING, Word.STOPPED)
        .anyMatch(word -> word.is(cell));
  }
}

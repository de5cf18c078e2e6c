package io.admatch.formats.internal.mapping;

import static java.util.stream.Collectors.joining;

import io.admatch.core.internal.ledger.Targeting;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Vocabulary.Field;
import io.admatch.formats.internal.values.Vocabulary.Word;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads an order's targeting, such as {@code slot=top|side & region!=west}, and refuses other
 * syntax that would be misread.
 */
final class RequiredTags {
  private static final Pattern PARTS = Pattern.compile("(?<=[&|=])|(?=!=|[&|]|(?<!!)=)");
  private static final Pattern ODD_PADDING = Pattern.compile("[\\u00a0\\u2007\\u202f\\u200b]");

  /**
   * Matches the operators of other targeting syntaxes, as in {@code region is west}. The parser
   * would take them for part of a key.
   */
  private static final Pattern OTHER_SYNTAX =
      Pattern.compile("(?i)\\s(in\\s*[(\\[]|(is|not|and|or)\\b)|^\\(|^not\\s|[{}\"\\u2260]");

  private RequiredTags() {}

  static String of(OrderRow order) throws BadRecordException {
    List<Column> columns = order.columns().of(Field.REQUIRED_TAGS);
    Cell cell = columns.isEmpty() ? null : order.rawCell(columns.get(0));
    if (cell == null || isNone(cell)) {
      return "";
    }
    if (!cell.column().isMapped()
        && cell.column().heading().remarks().stream().anyMatch(Word.TERM::is)) {
      throw cell.fault(
          "is under a heading that may turn it round; call the column 'Targeting', and write an exclusion as key!=value");
    }
    order.noteUseAndWarnOfRemarks(cell, Field.REQUIRED_TAGS);
    return cell.read(RequiredTags::checked);
  }

  /**
   * Whether a cell means "no targeting". In a column called {@code required_tags}, a word such as
   * {@code all} or {@code none} is a tag's key instead, except for {@code null}.
   */
  private static boolean isNone(Cell cell) {
    return cell.column().hasOwnName()
        ? Word.NOTHING.is(cell.value()) && !cell.value().toString().matches("(?i)(?!null)\\w+")
        : Word.NOTHING.is(cell.value()) || Word.EVERYONE.is(cell.value());
  }

  private static String checked(Object value) throws BadRecordException {
    if (!(value instanceof String given)) {
      throw new BadRecordException(RejectionReason.BAD_ADVERTISER, "is not text");
    }
    // Impressions' tags are trimmed of no-break spaces, so a condition that kept them would never
    // match.
    String text =
        ODD_PADDING.matcher(given).find()
            ? PARTS.splitAsStream(given).map(Texts::trim).collect(joining())
            : given;
    try {
      for (Targeting.Condition condition : Targeting.parse(text).conditions()) {
        if (usesOtherSyntax(condition)) {
          throw new IllegalArgumentException(
              Texts.quote(condition.key())
                  + " would be taken for one key; write key=a|b, key!=a|b or key, joined by &");
        }
      }
    } catch (IllegalArgumentException e) {
      throw new BadRecordException(
          RejectionReason.BAD_ADVERTISER, Texts.quote(text) + ": " + e.getMessage());
    }
    return text;
  }

  /**
   * Whether a condition's key is really an expression in another syntax. A key with values may
   * contain an operator's word: {@code logged in=yes} is valid.
   */
  private static boolean usesOtherSyntax(Targeting.Condition condition) {
    Matcher otherSyntax = OTHER_SYNTAX.matcher(condition.key());
    return otherSyntax.find()
        && (otherSyntax.start() == 0
            || (condition.values().isEmpty() && otherSyntax.end() < condition.key().length()));
  }
}

package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Recognises a report's total: a row with a name such as "Total" whose numbers are the sums of the
 * rows above it.
 */
final class TotalRow {
  private static final Pattern NAME =
      Pattern.compile(
          "(?iu)\\W*((grand|sub|report|overall)\\W?)?(totals?|totale|totaal|sum|summe|gesamt|gesamtsumme|all|overall)(\\W.{0,40})?");

  /**
   * Matches names that no real order has, such as "Subtotal". An order may well be called "Total".
   */
  private static final Pattern ONLY_A_SUM =
      Pattern.compile(
          "(?iu)(.*\\W)?(((sub|sous)\\W?totals?|zwischensumme|gesamtsumme)(\\W.*)?|grand\\W?totals?\\W*)");

  private static final Pattern LIKE_A_SUM =
      Pattern.compile(
          "(?iu)(.*\\W)?(totals?|sum|summe|gesamt|average|avg)\\W*|total (for|of)\\W.*");

  private static final Pattern ALL = Pattern.compile("(?iu)\\W*(over)?all(\\W.*)?");

  private final List<FieldPath> names;
  private final List<FieldPath> amounts;
  private final Numbers numbers;
  private final double[] sums;
  private long rows;

  /**
   * Creates a detector for one file.
   *
   * @param names the columns in which a total may have its label
   * @param amounts the columns that a total would sum up
   */
  TotalRow(List<FieldPath> names, List<FieldPath> amounts, Numbers numbers) {
    this.names = names;
    this.amounts = amounts;
    this.numbers = numbers;
    this.sums = new double[amounts.size()];
  }

  /**
   * Returns whether a row could be the total of all the rows before it, and adds the row to the
   * running sums in either case.
   */
  boolean addAndCheck(Row row) {
    boolean sumsUp = rows++ > 0;
    boolean any = false;
    for (int i = 0; i < sums.length; i++) {
      double amount = amountAt(row, amounts.get(i));
      if (!Double.isNaN(amount)) {
        any = true;
        // A report rounds what it shows, so the sum may be off by 0.5%.
        sumsUp &= Math.abs(amount - sums[i]) <= 0.005 * sums[i];
        sums[i] += amount;
      }
    }
    // A second row that equals the first is no sign of a sum, and an order may well be called
    // "all".
    return sumsUp && any && isNamed(row, NAME) && (rows > 2 || !isNamed(row, ALL));
  }

  private double amountAt(Row row, FieldPath path) {
    try {
      Object value = row.get(path);
      return value == null || value.equals("")
          ? Double.NaN
          : numbers.read(value, RejectionReason.BAD_WEIGHT);
    } catch (BadRecordException e) {
      return Double.NaN;
    }
  }

  static boolean isOnlyASum(String name) {
    return ONLY_A_SUM.matcher(name).matches();
  }

  static boolean isLikeASum(String name) {
    return LIKE_A_SUM.matcher(name).matches();
  }

  boolean isNamedLikeTotal(Row row) {
    return isNamed(row, NAME);
  }

  private boolean isNamed(Row row, Pattern pattern) {
    try {
      for (FieldPath path : names) {
        if (row.get(path) instanceof String text && pattern.matcher(text).matches()) {
          return true;
        }
      }
      return false;
    } catch (BadRecordException e) {
      return false;
    }
  }

  static Note note(long line) {
    return Note.of("Line " + line + " sums up the rows above it, and was skipped.");
  }
}

package io.admatch.formats.internal.files;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import java.util.List;
import java.util.regex.Pattern;

/** Tells the row in which a report sums up those above it. */
final class TotalRow {
  private static final Pattern NAME =
      Pattern.compile(
          "(?iu)\\W*((grand|sub|report|overall)\\W?)?(totals?|totale|totaal|sum|summe|gesamt|gesamtsumme|all|overall)(\\W.{0,40})?");

  /** No advertiser is called so, though one is called Total. */
  private static final Pattern ONLY_A_SUM =
      Pattern.compile(
          "(?iu)(.*\\W)?(((sub|sous)\\W?totals?|zwischensumme|gesamtsumme)(\\W.*)?|grand\\W?totals?\\W*)");

  private static final Pattern LIKE_A_SUM =
      Pattern.compile(
          "(?iu)(.*\\W)?(totals?|sum|summe|gesamt|average|avg)\\W*|total (for|of)\\W.*");

  private final List<FieldPath> names;
  private final List<FieldPath> amounts;
  private final Numbers numbers;
  private final double[] sums;
  private long rows;

  /** Takes the columns that may hold its name, and those that it would sum up. */
  TotalRow(List<FieldPath> names, List<FieldPath> amounts, Numbers numbers) {
    this.names = names;
    this.amounts = amounts;
    this.numbers = numbers;
    this.sums = new double[amounts.size()];
  }

  /** Whether a row could be the total of all those before it. It then counts as one of them. */
  boolean addAndCheck(Row row) {
    boolean sumsUp = rows++ > 0;
    boolean any = false;
    for (int i = 0; i < sums.length; i++) {
      double amount = amountAt(row, amounts.get(i));
      if (!Double.isNaN(amount)) {
        any = true;
        // A report rounds what it shows.
        sumsUp &= Math.abs(amount - sums[i]) <= 0.005 * sums[i];
        sums[i] += amount;
      }
    }
    return sumsUp && any && isNamedLikeTotal(row);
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
    try {
      for (FieldPath path : names) {
        if (row.get(path) instanceof String text && NAME.matcher(text).matches()) {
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

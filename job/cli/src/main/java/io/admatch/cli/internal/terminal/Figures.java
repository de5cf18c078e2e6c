package io.admatch.cli.internal.terminal;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Locale;
import java.util.function.DoubleFunction;

/** Formats numbers for people, alike in every locale. */
public final class Figures {
  private Figures() {}

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** A count and its noun, such as "1 row" or "2 rows". */
  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** At least six significant digits, since values may be tiny or huge. */
  public static String amount(double amount) {
    boolean large = amount >= 10_000 && amount < 1e15;
    return amount == 0 ? "0" : String.format(Locale.ROOT, large ? "%,.2f" : "%,.6g", amount);
  }

  public static String money(double amount) {
    return money(BigDecimal.valueOf(amount));
  }

  public static String money(BigDecimal amount) {
    return String.format(Locale.ROOT, "%,.2f", amount);
  }

  public static String fixed(double number, int places) {
    return String.format(Locale.ROOT, "%." + places + "f", number);
  }

  public static String percent(double share) {
    return fixed(100 * share, 1) + "%";
  }

  /** Formats a lift, or says "a loss" if it is negative. The size of such a lift means little. */
  public static String lift(double lift, DoubleFunction<String> format) {
    return lift < 0 ? "a loss" : format.apply(lift);
  }

  public static String lift(double lift) {
    return lift(lift, share -> fixed(share, 4));
  }

  public static String about(boolean estimated, String figure) {
    return estimated ? "about " + figure : figure;
  }

  public static String zone(ZoneId zone) {
    return zone.getId().replaceFirst("^Z$", "UTC");
  }
}

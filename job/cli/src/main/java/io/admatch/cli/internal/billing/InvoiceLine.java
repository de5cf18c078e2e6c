package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.YearMonth;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one order owes for one month.
 *
 * @param sum the exact sum of the order's charges
 * @param clicks null without beacons
 * @param rate null if no one rate explains the sum
 */
public record InvoiceLine(
    String orderId,
    YearMonth month,
    long credited,
    BigDecimal sum,
    @Nullable Long clicks,
    @Nullable OrderRate rate) {
  InvoiceLine plus(InvoiceLine other) {
    // A period in which nothing was credited says nothing of the rate.
    OrderRate ofBoth =
        credited == 0
            ? other.rate
            : other.credited == 0 || Objects.equals(rate, other.rate) ? rate : null;
    Long allClicks =
        clicks == null ? other.clicks : (Long) (clicks + requireNonNullElse(other.clicks, 0L));
    return new InvoiceLine(
        orderId, month, credited + other.credited, sum.add(other.sum), allClicks, ofBoth);
  }

  public BigDecimal amount() {
    return sum.setScale(2, RoundingMode.HALF_UP);
  }

  public String rateInWords() {
    return Objects.toString(rate, credited == 0 ? "" : "mixed");
  }
}

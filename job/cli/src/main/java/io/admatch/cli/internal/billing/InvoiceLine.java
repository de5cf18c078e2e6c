package io.admatch.cli.internal.billing;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.YearMonth;

/**
 * What one order owes for one month.
 *
 * @param sum the exact sum of the order's bills, taken as the decimals that bill.csv prints
 */
public record InvoiceLine(String orderId, YearMonth month, long credited, BigDecimal sum) {
  InvoiceLine plus(InvoiceLine other) {
    return new InvoiceLine(orderId, month, credited + other.credited, sum.add(other.sum));
  }

  public BigDecimal amount() {
    return sum.setScale(2, RoundingMode.HALF_UP);
  }
}

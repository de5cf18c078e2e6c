package io.admatch.cli.internal.billing;

import io.admatch.core.Advertiser;
import java.math.BigDecimal;
import java.util.StringJoiner;

/** What an order pays for a thousand impressions and for a click. */
public record OrderRate(double cpm, double perClick) {
  static OrderRate of(Advertiser terms) {
    return new OrderRate(terms.contractCpm(), terms.valuePerClick());
  }

  /** The price of so many impressions and clicks, in decimal arithmetic. */
  BigDecimal priceOf(long impressions, long clicks) {
    return BigDecimal.valueOf(cpm)
        .multiply(BigDecimal.valueOf(impressions, 3))
        .add(BigDecimal.valueOf(perClick).multiply(BigDecimal.valueOf(clicks)));
  }

  /** The rate as in "3.30 CPM + 0.50 CPC". */
  @Override
  public String toString() {
    StringJoiner rate = new StringJoiner(" + ").setEmptyValue("free");
    if (cpm > 0) {
      rate.add(price(cpm) + " CPM");
    }
    if (perClick > 0) {
      rate.add(price(perClick) + " CPC");
    }
    return rate.toString();
  }

  /** Formats a rate with all its digits, since the user will compare it with the roster file. */
  private static String price(double amount) {
    BigDecimal exact = BigDecimal.valueOf(amount).stripTrailingZeros();
    return exact.setScale(Math.max(2, exact.scale())).toPlainString();
  }
}

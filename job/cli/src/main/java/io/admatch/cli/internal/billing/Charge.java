package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one order owes for one period. The job adds up binary fractions, so a metrics record says
 * 0.16499999999999998 where 50 impressions at a CPM of 3.30 cost 0.165. A charge finds the rate
 * that explains the record's amount, and works the amount out again in decimal arithmetic. An
 * amount that depends on predicted clicks is taken as it is.
 *
 * @param row the order's row of a PERIOD record
 * @param rate null if no known rate explains the amount
 */
public record Charge(AdvertiserTotalsV4 row, BigDecimal amount, @Nullable OrderRate rate) {
  /** The most digits of a CPM that is worked out from an amount. More could fit by chance. */
  private static final MathContext CPM_DIGITS = new MathContext(6);

  /** Counted clicks are multiplied and not added up, so all but the last digits are right. */
  private static final MathContext SURE_DIGITS = new MathContext(14);

  /** Works out the charges of a PERIOD record's rows. */
  public static List<Charge> of(MetricsV4 period, RosterHistory roster) {
    Map<String, Advertiser> latest = new HashMap<>();
    roster
        .latest()
        .getOrDefault(period.getSegment(), List.of())
        .forEach(terms -> latest.put(terms.id(), terms));
    List<Charge> charges = new ArrayList<>();
    for (AdvertiserTotalsV4 row : period.getAdvertisers()) {
      List<OrderRate> rates =
          likeliestFirst(
              roster.versionsOf(period.getSegment(), row.getAdvertiser()),
              period.getPeriodStart().toEpochMilli());
      Advertiser terms = latest.get(row.getAdvertiser());
      if (terms != null) {
        rates.add(OrderRate.of(terms));
      }
      charges.add(of(row, rates));
    }
    return charges;
  }

  /**
   * A period keeps the rate that it began with, so the last rate from before its start comes first.
   */
  private static List<OrderRate> likeliestFirst(List<RosterHistory.Version> versions, long start) {
    List<OrderRate> rates = new ArrayList<>();
    for (RosterHistory.Version version : versions) {
      if (version.terms() != null) {
        rates.add(version.time() <= start ? 0 : rates.size(), OrderRate.of(version.terms()));
      }
    }
    return rates;
  }

  private static Charge of(AdvertiserTotalsV4 row, List<OrderRate> rates) {
    OrderRate likeliest = rates.isEmpty() ? null : rates.get(0);
    if (row.getCredited() == 0) {
      return new Charge(row, BigDecimal.ZERO, likeliest);
    }
    for (OrderRate rate : rates) {
      if (explains(rate, row)) {
        return at(rate, row);
      }
    }
    BigDecimal billed = BigDecimal.valueOf(MetricsRecords.billedOf(row));
    if (MetricsRecords.billsCountedClicks(row)) {
      return new Charge(row, billed.round(SURE_DIGITS), null);
    }
    // The order may have left the roster, or the roster may no longer have the CPM that it had
    // then.
    OrderRate implied =
        new OrderRate(
            billed.divide(BigDecimal.valueOf(row.getCredited(), 3), CPM_DIGITS).doubleValue(), 0);
    Charge charge = explains(implied, row) ? at(implied, row) : new Charge(row, billed, null);
    // Predicted clicks of one weight also look like a CPM.
    return likeliest != null && likeliest.perClick() > 0
        ? new Charge(row, charge.amount(), likeliest)
        : charge;
  }

  private static Charge at(OrderRate rate, AdvertiserTotalsV4 row) {
    return new Charge(
        row, rate.priceOf(row.getCredited(), requireNonNullElse(row.getClicks(), 0L)), rate);
  }

  /**
   * Whether a rate gives the row's amount, but for the rounding of one addition for each
   * impression.
   */
  private static boolean explains(OrderRate rate, AdvertiserTotalsV4 row) {
    double billed = MetricsRecords.billedOf(row);
    return (rate.perClick() == 0 || row.getClicks() != null)
        && Math.abs(at(rate, row).amount().doubleValue() - billed)
            <= (2 * row.getServed() + 8) * Math.ulp(billed);
  }

  /** The worth of the order's holdings, which differs from the amount only by counted clicks. */
  public double value() {
    return MetricsRecords.billsCountedClicks(row) ? row.getValue() : amount.doubleValue();
  }
}

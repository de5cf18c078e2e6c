package io.admatch.cli.internal.billing;

import static io.admatch.cli.internal.billing.HandMadeMetrics.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.schema.AdvertiserTotalsV4;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class InvoiceTest {
  private static final YearMonth MARCH = YearMonth.of(2026, 3);

  private static List<Charge> charges(AdvertiserTotalsV4... rows) {
    return charges(RosterHistory.of(Map.of()), "2026-03-02T00:00:00Z", rows);
  }

  private static List<Charge> charges(
      RosterHistory roster, String start, AdvertiserTotalsV4... rows) {
    return Charge.of(HandMadeMetrics.period(start, rows), roster);
  }

  private static Advertiser order(double cpm, double perClick) {
    return new Advertiser("o", perClick, 9, Long.MIN_VALUE, Long.MAX_VALUE, false, "", cpm, 0);
  }

  private static RosterHistory roster(Advertiser... orders) {
    return RosterHistory.of(Map.of(HandMadeMetrics.SEGMENT, List.of(orders)));
  }

  private static InvoiceLine line(RosterHistory roster, AdvertiserTotalsV4... days) {
    Invoice invoice = new Invoice();
    for (int day = 0; day < days.length; day++) {
      invoice.add(
          "s", MARCH, charges(roster, "2026-03-0%dT00:00:00Z".formatted(day + 1), days[day]));
    }
    return invoice.linesOf("s", "o").get(0);
  }

  /** Release 3's metrics have a sum with a rounding error for each impression. */
  @Test
  void aCpmIsInvoicedInDecimalArithmeticWhateverTheRosterSaysNow() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      BigDecimal cpm =
          BigDecimal.valueOf(1 + random.nextInt(trial % 2 == 0 ? 400 : 99_999), 1 + trial % 4);
      AdvertiserTotalsV4[] days = new AdvertiserTotalsV4[1 + random.nextInt(5)];
      long credited = 0;
      for (int day = 0; day < days.length; day++) {
        int count = 50 * (1 + random.nextInt(trial % 100 == 0 ? 40_000 : 20));
        double sum = 0;
        double worth = cpm.doubleValue() / 1000;
        for (int i = 0; i < count; i++) {
          sum += worth;
        }
        days[day] = row("o", count, sum);
        credited += count;
      }
      BigDecimal exact =
          cpm.multiply(BigDecimal.valueOf(credited, 3)).setScale(2, RoundingMode.HALF_UP);

      assertThat(line(roster(order(0, 2)), days).amount()).isEqualTo(exact);
      for (RosterHistory roster :
          List.of(roster(order(cpm.doubleValue(), 0)), roster(order(77, 0)), roster())) {
        assertThat(line(roster, days))
            .extracting(InvoiceLine::amount, InvoiceLine::rate)
            .containsExactly(exact, new OrderRate(cpm.doubleValue(), 0));
      }
    }
  }

  @Test
  void theRateIsMixedUnlessOneExplainsEveryPeriod() {
    assertThat(line(roster(order(4, 0)), row("o", 10, 0.02), row("o", 10, 0.04)).rateInWords())
        .isEqualTo("mixed");
    assertThat(line(roster(order(4, 0)), row("o", 10, 0.02), row("o", 0, 0)).rateInWords())
        .isEqualTo("2.00 CPM");
    assertThat(line(roster(order(0, 2)), row("o", 3, 1.234567891)).rateInWords())
        .isEqualTo("2.00 CPC");

    long secondDay = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();
    RosterHistory raised =
        new RosterHistory(
            roster(order(0, 3)).latest(),
            List.of(
                new RosterHistory.Version(
                    Long.MIN_VALUE, HandMadeMetrics.SEGMENT, "o", order(0, 2)),
                new RosterHistory.Version(secondDay, HandMadeMetrics.SEGMENT, "o", order(0, 3))));
    assertThat(line(raised, row("o", 3, 1.234567891)).rateInWords()).isEqualTo("2.00 CPC");
    assertThat(line(raised, row("o", 3, 1.234567891), row("o", 1, 0.7)).rateInWords())
        .isEqualTo("mixed");
  }

  @Test
  void countedClicksAreInvoicedInDecimalArithmeticToo() {
    AdvertiserTotalsV4 row = row("o", 50, 0.9);
    row.setClicks(3L);
    row.setBilled(3.3 * 50 / 1000 + 0.7 * 3);

    assertThat(line(roster(order(3.3, 0.7)), row, row, row))
        .extracting(each -> each.amount().toString(), InvoiceLine::clicks, InvoiceLine::rateInWords)
        .containsExactly("6.80", 9L, "3.30 CPM + 0.70 CPC");
    assertThat(line(roster(), row).amount()).isEqualTo("2.27");
  }

  @Test
  void periodsInAnyOrderAddUpToALineForEachSegmentOrderAndMonthThatIsRoundedOnce() {
    Invoice invoice = new Invoice();
    invoice.add("sport", MARCH.plusMonths(1), charges(row("bolt", 1, 0.005)));
    invoice.add("sport", MARCH, charges(row("bolt", 2, 0.004), row("acme", 0, 0)));
    invoice.add("news", MARCH, charges(row("bolt", 5, 1.1)));
    invoice.add("sport", MARCH, charges(row("cora", 1, 2), row("bolt", 3, 0.004)));

    List<String> lines = new ArrayList<>();
    invoice.forEach(
        (segment, line) ->
            lines.add(
                "%s %s %s %d %s"
                    .formatted(
                        segment, line.orderId(), line.month(), line.credited(), line.amount())));
    assertThat(lines)
        .containsExactly(
            "news bolt 2026-03 5 1.10",
            "sport acme 2026-03 0 0.00",
            "sport bolt 2026-03 5 0.01",
            "sport bolt 2026-04 1 0.01",
            "sport cora 2026-03 1 2.00");
    assertThat(invoice.amount()).isEqualTo("3.12");
    assertThat(invoice.linesOf("sport", "bolt")).map(InvoiceLine::credited).containsExactly(5L, 1L);
    assertThat(invoice.linesOf("sport", "b")).isEmpty();
  }
}

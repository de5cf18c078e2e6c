package io.admatch.cli.internal.billing;

import static io.admatch.cli.internal.billing.HandMadeMetrics.period;
import static io.admatch.cli.internal.billing.HandMadeMetrics.row;
import static io.admatch.cli.internal.billing.HandMadeMetrics.window;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.admatch.cli.internal.billing.OrderStatus.State;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.RosterHistory;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderBookTest {
  private static final String MARCH_2 = "2026-03-02T00:00:00Z";
  private static final String MARCH_3 = "2026-03-03T00:00:00Z";
  private static final Advertiser ACME = new Advertiser("acme", 1, 100);

  private static OrderBook book(String zone, Advertiser... orders) {
    return new OrderBook(
        RosterHistory.of(Map.of(HandMadeMetrics.SEGMENT, List.of(orders))),
        ZoneId.of(zone),
        OrderBook.Source.LIVE_JOB);
  }

  /** An order with a goal of 100 impressions over some days from 2 March. */
  private static Advertiser flight(String id, int days) {
    long start = Instant.parse(MARCH_2).toEpochMilli();
    long end = start + Duration.ofDays(days).toMillis();
    return new Advertiser(id, 0, Advertiser.MAX_CAPACITY, start, end, false, "", 5, 100);
  }

  @ParameterizedTest
  @CsvSource({
    "Europe/Berlin, 2026-03-31T21:59:59Z, 2026-03",
    "Europe/Berlin, 2026-03-31T22:00:00Z, 2026-04",
    "America/New_York, 2026-04-01T03:59:59Z, 2026-03",
    "America/New_York, 2026-04-01T04:00:00Z, 2026-04"
  })
  void aPeriodIsInvoicedInTheLocalMonthOfItsStart(String zone, String start, String month) {
    OrderBook book = book(zone, ACME);
    book.add(period(start, row("acme", 3, 1.5)));

    assertThat(book.invoice().linesOf(HandMadeMetrics.SEGMENT, "acme"))
        .map(InvoiceLine::month)
        .containsExactly(YearMonth.parse(month));
  }

  @Test
  void anOpenPeriodIsProvisionalAndNotBilled() {
    OrderBook book = book("UTC", ACME);
    book.add(window(MARCH_2, row("acme", 1, 0.5)));
    book.add(period(MARCH_2, row("acme", 3, 1.5)));
    book.add(window(MARCH_3, row("acme", 4, 2)));

    OrderStatus status = book.statuses().get(0);
    assertThat(status.delivered()).isEqualTo(7);
    assertThat(status.order().provisional()).isEqualTo(2);
    assertThat(book.openPeriods()).containsExactly(Instant.parse(MARCH_3));
    assertThat(book.invoice().amount()).isEqualTo("1.50");
  }

  @Test
  void eachOrderHasItsStateAndCountsAndTheWorstComesFirst() {
    OrderBook book =
        book(
            "UTC",
            ACME,
            flight("full", 2),
            flight("short", 2),
            flight("on-track", 4),
            flight("behind", 4));
    for (String day : List.of(MARCH_2, MARCH_3)) {
      book.add(
          period(
              day,
              row("acme", 7, 1),
              row("full", 50, 1),
              row("short", 49, 1),
              row("on-track", 25, 1),
              row("behind", 24, 1)));
    }

    assertThat(book.statuses())
        .extracting(
            status -> status.order().id,
            OrderStatus::state,
            OrderStatus::goal,
            OrderStatus::delivered,
            OrderStatus::due)
        .containsExactly(
            tuple("short", State.SHORT, 100L, 98L, 100L),
            tuple("behind", State.BEHIND, 100L, 48L, 50L),
            tuple("on-track", State.ON_TRACK, 100L, 50L, 50L),
            tuple("full", State.IN_FULL, 100L, 100L, 100L),
            tuple("acme", State.NO_GOAL, null, 14L, null));
  }
}

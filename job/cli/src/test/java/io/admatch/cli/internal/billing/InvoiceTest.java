package io.admatch.cli.internal.billing;

import static io.admatch.cli.internal.billing.HandMadeMetrics.row;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class InvoiceTest {
  private static final YearMonth MARCH = YearMonth.of(2026, 3);

  @Test
  void periodsInAnyOrderAddUpToALineForEachSegmentOrderAndMonthThatIsRoundedOnce() {
    Invoice invoice = new Invoice();
    invoice.add("sport", MARCH.plusMonths(1), List.of(row("bolt", 1, 0.005)));
    invoice.add("sport", MARCH, List.of(row("bolt", 2, 0.004), row("acme", 0, 0)));
    invoice.add("news", MARCH, List.of(row("bolt", 5, 1.1)));
    invoice.add("sport", MARCH, List.of(row("cora", 1, 2), row("bolt", 3, 0.004)));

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

package io.admatch.cli.internal.billing;

import io.admatch.schema.AdvertiserTotalsV4;
import java.math.BigDecimal;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Adds up the bills of closed periods into a line for each segment, order and month. The lines are
 * in sorted lists and not in maps, since a roster can have millions of orders.
 */
public final class Invoice {
  private static final Comparator<InvoiceLine> BY_ORDER_AND_MONTH =
      Comparator.comparing(InvoiceLine::orderId).thenComparing(InvoiceLine::month);

  private static final YearMonth BEFORE_ANY = YearMonth.of(0, 1);

  private final Map<String, List<InvoiceLine>> bySegment = new TreeMap<>();
  private final Map<OrderRate, OrderRate> rates = new HashMap<>();

  /** Adds the charges of one PERIOD record, whose period begins in the given month. */
  void add(String segment, YearMonth month, List<Charge> charges) {
    if (charges.isEmpty()) {
      return;
    }
    List<InvoiceLine> lines = bySegment.computeIfAbsent(segment, name -> new ArrayList<>());
    List<InvoiceLine> newLines = new ArrayList<>();
    for (Charge charge : charges) {
      AdvertiserTotalsV4 row = charge.row();
      // Equal rates share one object, to save memory.
      OrderRate rate =
          charge.rate() == null ? null : rates.computeIfAbsent(charge.rate(), Function.identity());
      InvoiceLine line =
          new InvoiceLine(
              row.getAdvertiser(),
              month,
              row.getCredited(),
              charge.amount(),
              row.getClicks(),
              rate);
      int place = Collections.binarySearch(lines, line, BY_ORDER_AND_MONTH);
      if (place >= 0) {
        lines.set(place, lines.get(place).plus(line));
      } else {
        newLines.add(line);
      }
    }
    if (lines.addAll(newLines)) {
      lines.sort(BY_ORDER_AND_MONTH);
    }
  }

  /** One order's lines, by month. */
  List<InvoiceLine> linesOf(String segment, String orderId) {
    List<InvoiceLine> lines = bySegment.getOrDefault(segment, List.of());
    var beforeFirst = new InvoiceLine(orderId, BEFORE_ANY, 0, BigDecimal.ZERO, null, null);
    int first = -1 - Collections.binarySearch(lines, beforeFirst, BY_ORDER_AND_MONTH);
    return lines.subList(first, lines.size()).stream()
        .takeWhile(line -> line.orderId().equals(orderId))
        .toList();
  }

  /** Passes on each line with its segment, sorted by segment, order and month. */
  public void forEach(BiConsumer<String, InvoiceLine> action) {
    bySegment.forEach((segment, lines) -> lines.forEach(line -> action.accept(segment, line)));
  }

  /** The sum of all lines, each rounded as it is invoiced. */
  public BigDecimal amount() {
    return amountOf(bySegment.values().stream().flatMap(List::stream));
  }

  static BigDecimal amountOf(Stream<InvoiceLine> lines) {
    return lines.map(InvoiceLine::amount).reduce(BigDecimal.ZERO.setScale(2), BigDecimal::add);
  }
}

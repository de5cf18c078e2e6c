package io.admatch.cli.internal.analysis;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.admatch.cli.internal.billing.Funnel;
import io.admatch.cli.internal.billing.OrderBook;
import io.admatch.cli.internal.billing.OrderStatus;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.TextTable;
import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the summary with which a command ends. */
public final class Summary {
  public static final int MOST_SEGMENTS = 20;

  public static final String LIFT =
      "Lift is the gain over selling everything on the exchange, as a share of the best possible gain.";
  private static final String OF_EACH_PERIOD =
      "With flights, the optimum, the lift and the ratio are those of each period, with the capacity that each order had in it. They do not show a flight that fell short.";
  private static final int MOST_NAMED = 5;
  public static final String ESTIMATED =
      "Where it says \"about\", the optimum is an estimate, and so are the lift and the ratio.";

  public static final Note NONE_CONFIRMED =
      Note.warning(
          "No beacon has confirmed any assignment of this run, so none of them is billed. A beacon needs its impression's id and segment, and a time from a minute before it to the end of the wait. Check also the zone of times that name none.");

  private Summary() {}

  public static void print(RunStats stats, List<String> notes, PrintWriter out) {
    boolean priced = stats.hasPrices();
    TextTable table =
        priced
            ? new TextTable(
                1,
                "segment",
                "lift",
                "impressions",
                "contracts",
                "exchange",
                "exchange only",
                "optimum",
                "ratio")
            : new TextTable(1, "segment", "impressions", "value", "optimum", "ratio");
    Earnings.largest(stats.segments(), MOST_SEGMENTS)
        .forEach(
            segment ->
                table.add(
                    row(
                        segment.getKey(),
                        segment.getValue(),
                        priced,
                        stats.isEstimated(segment.getKey()))));
    Earnings total = stats.total();
    table.add(row("total", total, priced, stats.isEstimated(null)));
    table.print(out);
    out.println();
    if (priced) {
      out.println(LIFT);
      loss(total.yields()).ifPresent(out::println);
    }
    out.println(counts(total.served(), total.served() - total.credited(), stats.passes()));
    out.println(stats.policyInWords());
    printInvoice(stats, out);
    printOrders(stats.orders(), out);
    stats.policyNotes().forEach(out::println);
    stats.windowAdvice().ifPresent(out::println);
    printCaveats(stats, notes, out);
  }

  /** Prints the invoice's total, and why it may differ from the value of the contracts. */
  public static void printInvoice(RunStats stats, PrintWriter out) {
    out.println(
        "To invoice: %s, for %s"
            .formatted(
                Figures.money(stats.orders().invoice().amount()),
                Figures.count(stats.total().credited(), "impression")));
    stats.whyInvoiceDiffers().ifPresent(out::println);
  }

  /** Says by how much the yield is below that of the exchange alone, if it is. */
  public static Optional<String> loss(Yields yields) {
    return yields.isLoss()
        ? Optional.of(
            "The orders made a loss: the exchange alone would have paid %s more."
                .formatted(Figures.amount(yields.exchangeOnly() - yields.total())))
        : Optional.empty();
  }

  /** Counts the orders that have a goal, and names the worst. */
  public static void printOrders(OrderBook book, PrintWriter out) {
    List<OrderStatus> worstFirst = book.statuses();
    book.funnel().ifPresent(funnel -> printShown(funnel, worstFirst, out));
    Map<OrderStatus.State, Long> counts =
        worstFirst.stream()
            .filter(order -> order.goal() != null)
            .collect(groupingBy(OrderStatus::state, TreeMap::new, Collectors.counting()));
    if (counts.isEmpty()) {
      return;
    }
    out.println(
        Figures.count(sum(counts), "order")
            + " with a goal: "
            + counts.entrySet().stream()
                .map(state -> Figures.count(state.getValue()) + " " + state.getKey())
                .collect(joining(", ")));
    List<OrderStatus> troubled =
        worstFirst.stream().filter(order -> order.state().needsAttention()).toList();
    troubled.stream()
        .limit(MOST_NAMED)
        .forEach(
            order ->
                out.println(
                    "  %s in %s: %s"
                        .formatted(
                            Texts.quote(order.order().id),
                            Texts.quote(order.order().segment),
                            order.inWords())));
    if (troubled.size() > MOST_NAMED) {
      out.println("  The report has " + Figures.count(troubled.size() - MOST_NAMED) + " more.");
    }
    book.earlyEndNote().ifPresent(out::println);
  }

  private static void printShown(Funnel all, List<OrderStatus> orders, PrintWriter out) {
    out.println(
        "Of %s, %s were shown, %s credited and %s clicked"
            .formatted(
                Figures.count(all.assigned(), "assignment"),
                Figures.count(all.shown()),
                Figures.count(all.credited()),
                Figures.count(all.clicked())));
    if (all.assigned() > 0 && all.shown() == 0) {
      out.println(NONE_CONFIRMED);
    }
    List<String> braked =
        orders.stream()
            .map(OrderStatus::order)
            .filter(order -> order.funnel() != null && order.funnel().withheld() > 0)
            .map(order -> order.id)
            .toList();
    if (!braked.isEmpty()) {
      out.println(
          "These orders were held back while no beacons came for their ads: "
              + Texts.firstFew(braked));
    }
  }

  private static String[] row(String name, Earnings earnings, boolean priced, boolean estimated) {
    Yields yields = earnings.yields();
    String impressions = Figures.count(earnings.impressions());
    String optimum = Figures.about(estimated, Figures.amount(yields.optimum()));
    String ratio = yields.optimum() == 0 ? "-" : Figures.fixed(yields.ratio(), 4);
    return priced
        ? new String[] {
          name,
          Figures.lift(yields.lift()),
          impressions,
          Figures.amount(yields.value()),
          Figures.amount(yields.exchangeValue()),
          Figures.amount(yields.exchangeOnly()),
          optimum,
          ratio
        }
        : new String[] {name, impressions, Figures.amount(yields.value()), optimum, ratio};
  }

  /** Prints what was rejected, assumed or unmatched, and the caveats on the optimum. */
  public static void printCaveats(RunStats stats, List<String> notes, PrintWriter out) {
    print(stats.rejections(), out);
    notes.forEach(out::println);
    caveats(stats).forEach(out::println);
  }

  /**
   * The sentences that keep a reader from misreading the optimum, if the run has flights or
   * estimates.
   */
  public static List<String> caveats(RunStats stats) {
    return Stream.of(
            stats.hasFlightGoals() ? OF_EACH_PERIOD : "", stats.isEstimated(null) ? ESTIMATED : "")
        .filter(text -> !text.isEmpty())
        .toList();
  }

  public static void print(RejectionStats rejections, PrintWriter out) {
    if (rejections.total() > 0) {
      out.println(Figures.count(rejections.total(), "row") + " rejected:");
    }
    rejections
        .counts()
        .forEach(
            (reason, count) ->
                out.println(
                    "  %s %s, first at %s"
                        .formatted(Figures.count(count), reason, rejections.example(reason))));
  }

  public static String counts(long assigned, long disposed, Map<String, Long> passes) {
    return "%s: %s assigned (%s disposed of), %s passed%s"
        .formatted(
            Figures.count(assigned + sum(passes), "impression"),
            Figures.count(assigned),
            Figures.count(disposed),
            Figures.count(sum(passes)),
            reasons(passes));
  }

  /** Formats counts by reason in brackets, or as an empty string if there are none. */
  public static String reasons(Map<String, Long> counts) {
    StringJoiner text = new StringJoiner(", ", " (", ")").setEmptyValue("");
    counts.forEach((reason, count) -> text.add(Figures.count(count) + " " + reason));
    return text.toString();
  }

  public static long sum(Map<?, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }
}

package io.admatch.cli.internal.stats;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.TextTable;
import io.admatch.core.Progress;
import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.text.Texts;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The few lines that end a command. */
public final class Summary {
  public static final int MOST_SEGMENTS = 20;

  public static final String LIFT =
      "Lift is the share earned of what the contracts could add to selling all on the exchange.";
  private static final String NO_GUARANTEE =
      "it claims no guarantee with prices or targeting, where --policy planned has one";
  public static final String ESTIMATED =
      "Where it says \"about\", the optimum is an estimate, and so are the lift and the ratio.";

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
    Earnings.largest(stats.segments(), MOST_SEGMENTS, "segment")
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
    }
    out.println(counts(total.served(), total.served() - total.credited(), stats.passes()));
    out.println(
        "Policy %s, seed %s; %s"
            .formatted(stats.strategy().policy(), stats.strategy().seed(), guarantee(stats)));
    if (!stats.reservations().isEmpty()) {
      out.println(reservations(stats.reservations()));
    }
    List<FlightDelivery> flights =
        stats.flights().stream().filter(flight -> flight.order.reservation() == null).toList();
    if (!flights.isEmpty()) {
      out.println(
          "%s, of which %s short of an even pace"
              .formatted(
                  Figures.count(flights.size(), "flight"),
                  Figures.count(flights.stream().filter(FlightDelivery::isShort).count())));
    }
    stats.policyNotes().forEach(out::println);
    printCaveats(stats, notes, out);
  }

  public static String guarantee(RunStats stats) {
    double guarantee = stats.guaranteeBesideReservations(null);
    return guarantee == 0
        ? NO_GUARANTEE
        : "its worst-case guarantee is "
            + Figures.fixed(guarantee, 4)
            + (stats.reservations().isEmpty() ? "" : " on the impressions that no reservation got");
  }

  private static String reservations(Map<List<String>, Progress> all) {
    List<String> atRisk =
        all.entrySet().stream()
            .filter(order -> order.getValue().atRisk())
            .map(order -> order.getKey().get(1))
            .toList();
    long inFull =
        all.values().stream()
            .filter(order -> order.goal() != null && order.delivered() >= order.goal())
            .count();
    return "%s: %s delivered in full, %s under way, %s short or at risk%s"
        .formatted(
            Figures.count(all.size(), "reservation"),
            Figures.count(inFull),
            Figures.count(all.size() - inFull - atRisk.size()),
            Figures.count(atRisk.size()),
            atRisk.isEmpty() ? "" : " (" + Texts.firstFew(atRisk) + ")");
  }

  private static String[] row(String name, Earnings earnings, boolean priced, boolean estimated) {
    Yields yields = earnings.yields();
    String impressions = Figures.count(earnings.impressions());
    String optimum = Figures.about(estimated, Figures.amount(yields.optimum()));
    String ratio = yields.optimum() == 0 ? "-" : Figures.fixed(yields.ratio(), 4);
    return priced
        ? new String[] {
          name,
          Figures.fixed(yields.lift(), 4),
          impressions,
          Figures.amount(yields.value()),
          Figures.amount(yields.exchangeValue()),
          Figures.amount(yields.exchangeOnly()),
          optimum,
          ratio
        }
        : new String[] {name, impressions, Figures.amount(yields.value()), optimum, ratio};
  }

  /** What was rejected, assumed or unmatched. */
  public static void printCaveats(RunStats stats, List<String> notes, PrintWriter out) {
    print(stats.rejections(), out);
    notes.forEach(out::println);
    if (stats.isEstimated(null)) {
      out.println(ESTIMATED);
    }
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

  /** The counts in brackets, or nothing. */
  public static String reasons(Map<String, Long> counts) {
    StringJoiner text = new StringJoiner(", ", " (", ")").setEmptyValue("");
    counts.forEach((reason, count) -> text.add(Figures.count(count) + " " + reason));
    return text.toString();
  }

  public static long sum(Map<String, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }
}

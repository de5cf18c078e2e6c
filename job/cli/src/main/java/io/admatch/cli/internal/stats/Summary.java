package io.admatch.cli.internal.stats;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.TextTable;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The few lines that end a command. */
public final class Summary {
  public static final int MOST_SEGMENTS = 20;

  private Summary() {}

  public static void print(RunStats stats, List<String> notes, PrintWriter out) {
    TextTable table = new TextTable(1, "segment", "impressions", "value", "optimum", "ratio");
    Earnings.largest(stats.segments(), MOST_SEGMENTS, "segment")
        .forEach(segment -> addRow(table, segment.getKey(), segment.getValue()));
    Earnings total = stats.total();
    addRow(table, "total", total);
    table.print(out);
    out.println();
    out.println(counts(total.served, total.served - total.credited, stats.passes()));
    out.println(
        "Policy %s, seed %s; its worst-case guarantee is %s"
            .formatted(
                stats.strategy().policy(),
                stats.strategy().seed(),
                Figures.fixed(stats.guarantee(), 4)));
    printCaveats(stats, notes, out);
  }

  private static void addRow(TextTable table, String name, Earnings sums) {
    table.add(
        name,
        Figures.count(sums.impressions),
        Figures.amount(sums.value),
        Figures.amount(sums.optimum),
        sums.optimum == 0 ? "-" : Figures.fixed(sums.share(), 4));
  }

  /** What was rejected, assumed or unmatched. */
  public static void printCaveats(RunStats stats, List<String> notes, PrintWriter out) {
    print(stats.rejections(), out);
    notes.forEach(out::println);
    stats.unmatchedWarning().ifPresent(out::println);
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

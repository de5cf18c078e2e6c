package io.admatch.cli.internal.compare;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.stats.Summary;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.TextTable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;

/** A comparison as a table for people, or as JSON for programs. */
public final class ComparisonOutput {
  private ComparisonOutput() {}

  private record Json(Comparison.Scores total, List<Comparison.Scores> segments) {}

  public static String json(Comparison comparison) throws IOException {
    return new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .writeValueAsString(new Json(comparison.total(), comparison.segments()));
  }

  public static void printTable(Comparison comparison, PrintWriter out) {
    TextTable table =
        new TextTable(
            2, "segment", "policy", "value", "share", "spread", "guarantee", "served/credited");
    comparison.segments().stream()
        .sorted(Comparator.comparingDouble(scores -> -scores.optimum()))
        .limit(Summary.MOST_SEGMENTS)
        .forEach(scores -> addRows(table, scores));
    addRows(table, comparison.total());
    table.print(out);
    out.println();
    out.println(
        "Randomized policies show the mean over %s; the spread is the standard deviation."
            .formatted(Figures.count(comparison.total().policies().get(0).seeds(), "seed")));
    if (comparison.segments().size() > Summary.MOST_SEGMENTS) {
      out.println("These are the " + Summary.MOST_SEGMENTS + " largest segments; --json has all.");
    }
  }

  private static void addRows(TextTable table, Comparison.Scores scores) {
    String name = requireNonNullElse(scores.segment(), "total");
    table.add(name, "optimum", Figures.amount(scores.optimum()), "1.0000", "", "", "");
    for (Comparison.Score score : scores.policies()) {
      table.add(
          "",
          score.policy(),
          Figures.amount(score.value()),
          Figures.fixed(score.share(), 4),
          score.seeds() > 1 ? Figures.fixed(score.spread(), 4) : "",
          Figures.fixed(score.guarantee(), 4),
          Figures.fixed(score.servedPerCredited(), 2));
    }
  }
}

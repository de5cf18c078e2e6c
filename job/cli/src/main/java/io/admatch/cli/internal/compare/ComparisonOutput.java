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
    boolean priced = comparison.total().exchangeOnly() > 0;
    TextTable table =
        priced
            ? new TextTable(
                2,
                "segment",
                "policy",
                "lift",
                "spread",
                "yield",
                "share",
                "guarantee",
                "served/credited")
            : new TextTable(
                2, "segment", "policy", "value", "share", "spread", "guarantee", "served/credited");
    comparison.segments().stream()
        .sorted(Comparator.comparingDouble(scores -> -scores.optimum()))
        .limit(Summary.MOST_SEGMENTS)
        .forEach(scores -> addRows(table, scores, priced));
    addRows(table, comparison.total(), priced);
    table.print(out);
    out.println();
    if (priced) {
      out.println(Summary.LIFT);
    }
    out.println(
        "Randomized policies show the mean over %s; the spread is the standard deviation."
            .formatted(Figures.count(comparison.total().policies().get(0).seeds(), "seed")));
    if (comparison.segments().size() > Summary.MOST_SEGMENTS) {
      out.println("These are the " + Summary.MOST_SEGMENTS + " largest segments; --json has all.");
    }
  }

  private static void addRows(TextTable table, Comparison.Scores scores, boolean priced) {
    String optimum = Figures.about(scores.optimumEstimated(), Figures.amount(scores.optimum()));
    String name = requireNonNullElse(scores.segment(), "total");
    if (priced) {
      table.add(name, "optimum", "1.0000", "", optimum, "1.0000", "", "");
      table.add(
          "", "exchange only", "0.0000", "", Figures.amount(scores.exchangeOnly()), "", "", "");
    } else {
      table.add(name, "optimum", optimum, "1.0000", "", "", "");
    }
    for (Comparison.Score score : scores.policies()) {
      String spread =
          score.seeds() > 1 ? Figures.fixed(priced ? score.liftSpread() : score.spread(), 4) : "";
      String earned = Figures.amount(score.value() + score.exchangeValue());
      String share = Figures.fixed(score.share(), 4);
      String guarantee = score.guarantee() > 0 ? Figures.fixed(score.guarantee(), 4) : "none";
      String served = Figures.fixed(score.servedPerCredited(), 2);
      if (priced) {
        table.add(
            "",
            score.policy(),
            Figures.fixed(score.lift(), 4),
            spread,
            earned,
            share,
            guarantee,
            served);
      } else {
        table.add("", score.policy(), earned, share, spread, guarantee, served);
      }
    }
  }
}

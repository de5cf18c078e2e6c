package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.TextTable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** A comparison as a table for people, or as JSON for programs. */
public final class ComparisonOutput {
  public static final String OWN_OPTIMA =
      "With flights each policy has an optimum of its own, so compare them by yield and by what they delivered of all that was due.";

  private record Column(String heading, Function<Comparison.Score, String> cell) {}

  private record Json(Comparison.Scores total, List<Comparison.Scores> segments) {}

  private ComparisonOutput() {}

  public static String json(Comparison comparison) throws IOException {
    return new ObjectMapper()
        .writerWithDefaultPrettyPrinter()
        .writeValueAsString(new Json(comparison.total(), comparison.segments()));
  }

  public static void printTable(Comparison comparison, PrintWriter out) {
    boolean priced = comparison.total().exchangeOnly() > 0;
    List<Column> columns = columns(comparison, priced);
    TextTable table = new TextTable(2, row("segment", "policy", columns, Column::heading));
    Stream.concat(
            comparison.segments().stream()
                .sorted(Comparator.comparingDouble(scores -> -scores.optimum()))
                .limit(Summary.MOST_SEGMENTS),
            Stream.of(comparison.total()))
        .forEach(scores -> addRows(table, scores, columns, priced, comparison.hasFlightGoals()));
    table.print(out);
    out.println();
    out.println(winnerOf(comparison));
    if (comparison.hasFlightGoals()) {
      out.println(OWN_OPTIMA);
    }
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

  private static String listOf(List<String> policies) {
    return String.join(", ", policies).replaceFirst(", ([^,]*)$", " and $1");
  }

  /** One sentence for each guarantee, with the policies that have it. */
  public static List<String> guaranteesOf(Comparison comparison) {
    Map<String, List<String>> policies = new LinkedHashMap<>();
    comparison
        .firstRuns()
        .forEach(
            run ->
                policies
                    .computeIfAbsent(run.guaranteeInWords(), words -> new ArrayList<>())
                    .add(run.policy()));
    return policies.entrySet().stream()
        .map(
            claim ->
                "For %s%s: %s"
                    .formatted(
                        claim.getValue().size() > 1 ? "each of " : "",
                        listOf(claim.getValue()),
                        claim.getKey()))
        .toList();
  }

  /** Names the policy that earned the most and its margin, and any policy that delivered more. */
  public static String winnerOf(Comparison comparison) {
    List<Comparison.Score> ranked = comparison.byYield();
    Comparison.Score best = ranked.get(0);
    String amount = Figures.amount(best.earned());
    List<String> winners =
        ranked.stream()
            .takeWhile(score -> Figures.amount(score.earned()).equals(amount))
            .map(Comparison.Score::policy)
            .toList();
    if (winners.size() == ranked.size()) {
      return "All policies have the same yield, " + amount + ".";
    }
    Comparison.Score next = ranked.get(winners.size());
    double margin = best.earned() - next.earned();
    String words =
        "%s earned the most: %s, which is %s%s more than %s earned."
            .formatted(
                listOf(winners),
                amount,
                Figures.amount(margin),
                next.earned() > 0
                    ? " (" + Figures.fixed(100 * margin / next.earned(), 2) + "%)"
                    : "",
                next.policy());
    Comparison.Score fullest =
        Collections.max(
            ranked,
            Comparator.comparingDouble(score -> score.delivered() / Math.max(1, score.due())));
    return fullest.delivery().equals(best.delivery())
        ? words
        : "%s But %s delivered %s of what was due, and %s only %s."
            .formatted(words, fullest.policy(), fullest.delivery(), best.policy(), best.delivery());
  }

  private static List<Column> columns(Comparison comparison, boolean priced) {
    Column earned = new Column(priced ? "yield" : "value", score -> Figures.amount(score.earned()));
    Column lift = new Column("lift", score -> Figures.lift(score.lift()));
    Column share = new Column("share", score -> Figures.fixed(score.share(), 4));
    Column spread =
        new Column(
            "spread",
            score ->
                score.seeds() > 1
                    ? Figures.fixed(priced ? score.liftSpread() : score.spread(), 4)
                    : "");
    List<Column> columns = new ArrayList<>();
    if (comparison.hasFlightGoals()) {
      Column optimum =
          new Column(
              "own optimum",
              score ->
                  Figures.about(
                      comparison.total().optimumEstimated(), Figures.amount(score.optimum())));
      columns.addAll(
          List.of(
              earned,
              new Column("delivered", Comparison.Score::delivery),
              optimum,
              priced ? lift : share,
              spread));
    } else {
      columns.addAll(
          priced ? List.of(lift, spread, earned, share) : List.of(earned, share, spread));
    }
    columns.add(
        new Column(
            "guarantee",
            score -> score.guarantee() > 0 ? Figures.fixed(score.guarantee(), 4) : "none"));
    columns.add(new Column("served/credited", Comparison.Score::servedPerCreditedInWords));
    return columns;
  }

  private static void addRows(
      TextTable table,
      Comparison.Scores scores,
      List<Column> columns,
      boolean priced,
      boolean ownOptima) {
    String name = requireNonNullElse(scores.segment(), "total");
    if (!ownOptima) {
      String optimum = Figures.about(scores.optimumEstimated(), Figures.amount(scores.optimum()));
      table.add(
          row(
              name,
              "optimum",
              columns,
              Map.of("yield", optimum, "value", optimum, "lift", "1.0000", "share", "1.0000")));
      name = "";
    }
    if (priced) {
      table.add(
          row(
              name,
              "exchange only",
              columns,
              Map.of("yield", Figures.amount(scores.exchangeOnly()), "lift", "0.0000")));
      name = "";
    }
    for (Comparison.Score score : scores.policies()) {
      table.add(row(name, score.policy(), columns, column -> column.cell().apply(score)));
      name = "";
    }
  }

  private static String[] row(
      String segment, String policy, List<Column> columns, Map<String, String> byHeading) {
    return row(segment, policy, columns, column -> byHeading.getOrDefault(column.heading(), ""));
  }

  private static String[] row(
      String segment, String policy, List<Column> columns, Function<Column, String> cell) {
    return Stream.concat(Stream.of(segment, policy), columns.stream().map(cell))
        .toArray(String[]::new);
  }
}

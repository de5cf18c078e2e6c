package io.admatch.cli.internal.output;

import static java.util.stream.Collectors.toSet;

import io.admatch.cli.internal.analysis.Comparison;
import io.admatch.cli.internal.analysis.Earnings;
import io.admatch.cli.internal.analysis.RejectionStats;
import io.admatch.cli.internal.analysis.RunStats;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.values.Texts;
import io.admatch.schema.PassReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Builds the rows of the report's tables, with the widths of their bars. The table of orders is not
 * here, since the page's script builds it.
 */
final class Tables {
  private static final int MOST_SEGMENTS = 100;
  static final int LONGEST_NAME = 120;

  private Tables() {}

  /**
   * The figure that a run is judged by: the ratio, or the lift if there are prices. With prices
   * even passing everything can give a high ratio.
   */
  static double score(Yields yields, RunStats run) {
    return run.hasPrices() ? yields.lift() : yields.ratio();
  }

  /**
   * The style sheet's class for a run's policy. The name is checked, since a live job's records
   * could hold any text there.
   */
  static String styleClass(RunStats run) {
    return run.policy().matches("[a-z]+") ? run.policy() : "pass";
  }

  static String guaranteeText(double guarantee) {
    return guarantee > 0 ? Figures.fixed(guarantee, 4) : "None overall";
  }

  static List<Map<String, ?>> sourceRows(RunStats run) {
    Yields yields = run.total().yields();
    return List.of(
        sourceRow("Contracts", styleClass(run), yields.value(), yields.optimum()),
        sourceRow("Exchange", styleClass(run), yields.exchangeValue(), yields.optimum()),
        sourceRow(
            "Lost: the prices of impressions given away",
            "rejection",
            run.total().exchangeLost(),
            yields.optimum()));
  }

  private static Map<String, ?> sourceRow(String name, String kind, double amount, double optimum) {
    return Map.of(
        "name",
        name,
        "kind",
        kind,
        "amount",
        Figures.money(amount),
        "width",
        width(amount, optimum));
  }

  static Map<String, ?> policyRow(Comparison.Score score, Comparison.Scores all) {
    boolean priced = all.exchangeOnly() > 0;
    String spread =
        score.seeds() > 1
            ? " ± " + Figures.fixed(100 * (priced ? score.liftSpread() : score.spread()), 1)
            : "";
    double earned = score.earned();
    return Map.of(
        "name",
        score.policy(),
        "value",
        Figures.money(earned),
        "width",
        width(earned, all.optimum()),
        "delivery",
        score.delivery(),
        "optimum",
        Figures.about(all.optimumEstimated(), Figures.money(score.optimum())),
        "share",
        Figures.lift(priced ? score.lift() : score.share(), Figures::percent) + spread,
        "guarantee",
        guaranteeText(score.guarantee()),
        "servedPerCredited",
        score.servedPerCreditedInWords());
  }

  static List<Map<String, ?>> segmentRows(RunStats run, List<RunStats> others) {
    List<Map.Entry<String, Earnings>> largest = Earnings.largest(run.segments(), MOST_SEGMENTS);
    Set<String> named = largest.stream().map(Map.Entry::getKey).collect(toSet());
    List<Map<String, ?>> rows = new ArrayList<>();
    for (Map.Entry<String, Earnings> segment : largest) {
      Earnings sums = segment.getValue();
      rows.add(
          Map.of(
              "name",
              Texts.printable(segment.getKey(), LONGEST_NAME),
              "share",
              Figures.lift(score(sums.yields(), run), Figures::percent),
              "width",
              width(score(sums.yields(), run), 1),
              "otherShares",
              others.stream()
                  .map(
                      other ->
                          Figures.lift(
                              score(earningsOf(segment.getKey(), named, other).yields(), run),
                              Figures::percent))
                  .toList(),
              "value",
              Figures.money(sums.yields().total()),
              "optimum",
              Figures.about(
                  run.isEstimated(segment.getKey()), Figures.money(sums.yields().optimum())),
              "impressions",
              Figures.count(sums.impressions())));
    }
    return rows;
  }

  /**
   * A run's earnings for one row of the table. A row whose name is not a segment sums up all
   * segments without a row of their own.
   */
  private static Earnings earningsOf(String row, Set<String> named, RunStats run) {
    Earnings own = run.segments().get(row);
    return own != null
        ? own
        : run.segments().entrySet().stream()
            .filter(segment -> !named.contains(segment.getKey()))
            .map(Map.Entry::getValue)
            .reduce(Earnings.NONE, Earnings::plus);
  }

  static List<Map<String, ?>> reasonRows(RunStats run) {
    RejectionStats rejections = run.rejections();
    long read = run.impressions() + rejections.total();
    List<Map<String, ?>> rows = new ArrayList<>();
    run.passes()
        .forEach(
            (why, n) ->
                rows.add(
                    reasonRow(
                        "pass", "Passed: " + why, meaningOf(PassReason.valueOf(why)), n, read)));
    rejections
        .counts()
        .forEach(
            (why, n) ->
                rows.add(
                    reasonRow("rejection", "Rejected: " + why, rejections.example(why), n, read)));
    return rows;
  }

  private static String meaningOf(PassReason reason) {
    return switch (reason) {
      case NO_GAIN -> "No order would have gained from the impression, so it went to the exchange.";
      case NO_ADVERTISERS -> "No order of its segment was in flight.";
      case LATE -> "It came after its period had closed.";
      default -> "";
    };
  }

  private static Map<String, ?> reasonRow(
      String kind, String name, String example, long count, long read) {
    return Map.of(
        "kind",
        kind,
        "name",
        name,
        "example",
        example,
        "count",
        Figures.count(count),
        "width",
        width((double) count, (double) read));
  }

  static String width(double part, double whole) {
    return Figures.fixed(whole > 0 ? 100 * Math.max(0, Math.min(1, part / whole)) : 0, 2);
  }
}

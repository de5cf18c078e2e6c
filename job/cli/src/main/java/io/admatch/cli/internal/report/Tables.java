package io.admatch.cli.internal.report;

import io.admatch.cli.internal.compare.Comparison;
import io.admatch.cli.internal.stats.Earnings;
import io.admatch.cli.internal.stats.RejectionStats;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.text.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The rows of the report's tables, with the widths of their bars. */
final class Tables {
  private static final int MOST_SEGMENTS = 100;
  private static final int MOST_ADVERTISERS = 50;
  static final int LONGEST_NAME = 120;

  private Tables() {}

  /** What a run is judged by: the lift wherever there are prices, since the ratio then flatters. */
  static double score(Yields yields, RunStats run) {
    return run.hasPrices() ? yields.lift() : yields.ratio();
  }

  static String guaranteeText(double guarantee) {
    return guarantee > 0 ? Figures.percent(guarantee) : "None";
  }

  /** Where a bar of the share has its tick. One of the lift has none. */
  static String tick(double guarantee, boolean priced) {
    return priced || guarantee == 0 ? "" : width(guarantee, 1);
  }

  static List<Map<String, ?>> sourceRows(RunStats run) {
    Yields yields = run.total().yields();
    BiFunction<String, Double, Map<String, ?>> earned =
        (name, amount) ->
            sourceRow(name, run.strategy().policy().toString(), amount, yields.optimum());
    return List.of(
        earned.apply("Contracts", yields.value()),
        earned.apply("Exchange", yields.exchangeValue()),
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
        Figures.amount(amount),
        "width",
        width(amount, optimum));
  }

  static Map<String, ?> policyRow(Comparison.Score score, boolean priced) {
    String spread =
        score.seeds() > 1
            ? " ± " + Figures.fixed(100 * (priced ? score.liftSpread() : score.spread()), 1)
            : "";
    double lead = priced ? score.lift() : score.share();
    return Map.of(
        "name",
        score.policy(),
        "share",
        Figures.percent(lead) + spread,
        "width",
        width(lead, 1),
        "value",
        Figures.amount(score.value() + score.exchangeValue()),
        "guarantee",
        guaranteeText(score.guarantee()),
        "guaranteeWidth",
        tick(score.guarantee(), priced),
        "servedPerCredited",
        Figures.fixed(score.servedPerCredited(), 2));
  }

  static List<Map<String, ?>> segmentRows(RunStats run, List<RunStats> others) {
    // The optimum is the same under every policy, so these lists are in the same order.
    var ofOthers = others.stream().map(Tables::largestSegments).toList();
    List<Map<String, ?>> rows = new ArrayList<>();
    for (Map.Entry<String, Earnings> segment : largestSegments(run)) {
      Earnings sums = segment.getValue();
      Stream<Earnings> otherSums = ofOthers.stream().map(list -> list.get(rows.size()).getValue());
      rows.add(
          Map.of(
              "name",
              Texts.printable(segment.getKey(), LONGEST_NAME),
              "share",
              Figures.percent(score(sums.yields(), run)),
              "width",
              width(score(sums.yields(), run), 1),
              "otherShares",
              otherSums.map(other -> Figures.percent(score(other.yields(), run))).toList(),
              "value",
              Figures.amount(sums.yields().total()),
              "optimum",
              Figures.about(
                  run.isEstimated(segment.getKey()), Figures.amount(sums.yields().optimum())),
              "impressions",
              Figures.count(sums.impressions())));
    }
    return rows;
  }

  private static List<Map.Entry<String, Earnings>> largestSegments(RunStats run) {
    return Earnings.largest(run.segments(), MOST_SEGMENTS, "segment");
  }

  static List<Map<String, ?>> advertiserRows(RunStats run) {
    var advertisers = Earnings.largest(run.advertisers(), MOST_ADVERTISERS, "advertiser");
    // The row that sums up the rest would dwarf the others.
    long scale =
        advertisers.stream()
            .limit(MOST_ADVERTISERS - 1)
            .mapToLong(row -> Math.max(row.getValue().served(), row.getValue().capacity()))
            .max()
            .orElse(0);
    List<Map<String, ?>> rows = new ArrayList<>();
    for (Map.Entry<String, Earnings> advertiser : advertisers) {
      Earnings sums = advertiser.getValue();
      long whole = Math.max(scale, Math.max(sums.served(), sums.capacity()));
      rows.add(
          Map.of(
              "name", Texts.printable(advertiser.getKey(), LONGEST_NAME),
              "capacity", Figures.count(sums.capacity()),
              "served", Figures.count(sums.served()),
              "credited", Figures.count(sums.credited()),
              "value", Figures.amount(sums.yields().value()),
              "capacityWidth", width((double) sums.capacity(), (double) whole),
              "servedWidth", width((double) sums.served(), (double) whole),
              "creditedWidth", width((double) sums.credited(), (double) whole)));
    }
    return rows;
  }

  static List<Map<String, ?>> reasonRows(RunStats run) {
    RejectionStats rejections = run.rejections();
    long read = run.impressions() + rejections.total();
    List<Map<String, ?>> rows = new ArrayList<>();
    run.passes().forEach((why, n) -> rows.add(reasonRow("pass", "Passed: " + why, "", n, read)));
    rejections
        .counts()
        .forEach(
            (why, n) ->
                rows.add(
                    reasonRow("rejection", "Rejected: " + why, rejections.example(why), n, read)));
    return rows;
  }

  private static Map<String, ?> reasonRow(
      String kind, String name, String example, long count, long read) {
    return Map.of(
        "kind", kind,
        "name", name,
        "example", example,
        "count", Figures.count(count),
        "width", width((double) count, (double) read));
  }

  static String width(double part, double whole) {
    return Figures.fixed(whole > 0 ? 100 * Math.max(0, Math.min(1, part / whole)) : 0, 2);
  }
}

package io.admatch.cli.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import io.admatch.cli.internal.compare.Comparison;
import io.admatch.cli.internal.stats.Earnings;
import io.admatch.cli.internal.stats.RejectionStats;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.cli.internal.stats.Summary;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Policy;
import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.text.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Fills in the report's template, which escapes all text and has no script. */
public final class Report {
  public static final String FILE = "report.html";

  private static final int MOST_SEGMENTS = 100;
  private static final int MOST_ADVERTISERS = 50;
  private static final int LONGEST_NAME = 120;

  private Report() {}

  public static String of(RunStats run, List<String> notes) throws IOException {
    return render(page(List.of(run), notes));
  }

  /** Leads with the first seed of the default policy, or with prices of the planned one. */
  public static String of(Comparison comparison, List<String> notes) throws IOException {
    boolean priced = comparison.total().exchangeOnly() > 0;
    Map<String, Object> page =
        page(
            comparison.firstRuns().stream()
                .sorted(
                    Comparator.comparing(
                        run -> priced && run.strategy().policy() != Policy.PLANNED))
                .toList(),
            notes);
    List<Comparison.Score> scores = comparison.total().policies();
    String caption =
        "Randomized policies show the mean and standard deviation over %s. %s"
            .formatted(
                Figures.count(scores.get(0).seeds(), "seed"),
                priced ? "Guarantees are shares of the best yield." : "The tick is the guarantee.");
    page.put(
        "policies",
        Map.of(
            "caption",
            caption,
            "rows",
            scores.stream().map(score -> policyRow(score, priced)).toList()));
    return render(page);
  }

  private static Map<String, Object> page(List<RunStats> runs, List<String> notes) {
    RunStats run = runs.get(0);
    List<RunStats> others = runs.subList(1, runs.size());
    Earnings total = run.total();
    Map<String, Object> page = new HashMap<>();
    page.put("policy", run.strategy().policy().toString());
    page.put("seed", run.strategy().seed());
    Yields yields = total.yields();
    double guarantee = run.guarantee(null);
    page.put("priced", run.hasPrices());
    page.put("scoreName", run.hasPrices() ? "Lift" : "Share");
    page.put("share", yields.optimum() == 0 ? "None" : Figures.percent(score(yields, run)));
    page.put("shareWidth", width(yields.optimum() == 0 ? 0 : score(yields, run), 1));
    page.put("guarantee", guaranteeText(guarantee));
    page.put("guaranteeWidth", tick(guarantee, run.hasPrices()));
    page.put("value", Figures.amount(yields.value()));
    page.put("yield", Figures.amount(yields.total()));
    page.put("exchangeOnly", Figures.amount(yields.exchangeOnly()));
    page.put("optimum", Figures.amount(yields.optimum()));
    page.put("impressions", Figures.count(run.impressions()));
    page.put("assigned", Figures.count(total.served()));
    page.put("disposed", Figures.count(total.served() - total.credited()));
    List<String> allNotes = new ArrayList<>(notes);
    if (guarantee == 0) {
      allNotes.add("Policy " + run.strategy().policy() + ": " + Summary.NO_GUARANTEE + ".");
    }
    if (run.isBounded()) {
      allNotes.add(Summary.BOUNDED);
    }
    page.put("notes", allNotes);
    page.put("sources", sourceRows(run));
    page.put("slotPrices", Charts.slotPrices(run));
    page.put("flights", Charts.flights(run));
    page.put("flightCount", Figures.count(run.flights().size(), "flight"));
    page.put("policies", false);
    page.put("otherPolicies", others.stream().map(other -> other.strategy().policy()).toList());
    page.put("chart", Charts.score(runs));
    page.put("segments", segmentRows(run, others));
    page.put("advertisers", advertiserRows(run));
    page.put("reasons", reasonRows(run));
    return page;
  }

  /** What a run is judged by: the lift wherever there are prices, since the ratio then flatters. */
  static double score(Yields yields, RunStats run) {
    return run.hasPrices() ? yields.lift() : yields.ratio();
  }

  private static String guaranteeText(double guarantee) {
    return guarantee > 0 ? Figures.percent(guarantee) : "None";
  }

  /** Where a bar of the share has its tick. One of the lift has none. */
  private static String tick(double guarantee, boolean priced) {
    return priced || guarantee == 0 ? "" : width(guarantee, 1);
  }

  private static List<Map<String, ?>> sourceRows(RunStats run) {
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

  private static Map<String, ?> policyRow(Comparison.Score score, boolean priced) {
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

  private static List<Map<String, ?>> segmentRows(RunStats run, List<RunStats> others) {
    // The optimum is the same under every policy, so these lists are in the same order.
    var ofOthers = others.stream().map(Report::largestSegments).toList();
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
              Figures.amount(sums.yields().optimum()),
              "impressions",
              Figures.count(sums.impressions())));
    }
    return rows;
  }

  private static List<Map.Entry<String, Earnings>> largestSegments(RunStats run) {
    return Earnings.largest(run.segments(), MOST_SEGMENTS, "segment");
  }

  private static List<Map<String, ?>> advertiserRows(RunStats run) {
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

  private static List<Map<String, ?>> reasonRows(RunStats run) {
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

  private static String width(double part, double whole) {
    return Figures.fixed(whole > 0 ? 100 * Math.max(0, Math.min(1, part / whole)) : 0, 2);
  }

  private static String render(Map<String, Object> page) throws IOException {
    page.put("style", resource("report.css"));
    return Mustache.compiler()
        .emptyStringIsFalse(true)
        .withLoader(name -> new StringReader(resource(name + ".mustache")))
        .compile(resource("report.mustache"))
        .execute(page);
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}

package io.admatch.cli.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import io.admatch.cli.internal.compare.Comparison;
import io.admatch.cli.internal.stats.Earnings;
import io.admatch.cli.internal.stats.RejectionStats;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.formats.internal.text.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

  /** Leads with the default policy's first seed, and shows the others beside it. */
  public static String of(Comparison comparison, List<String> notes) throws IOException {
    Map<String, Object> page = page(comparison.firstRuns(), notes);
    List<Comparison.Score> scores = comparison.total().policies();
    String caption =
        "Randomized policies show the mean and standard deviation over %s. The tick is the guarantee."
            .formatted(Figures.count(scores.get(0).seeds(), "seed"));
    page.put(
        "policies",
        Map.of("caption", caption, "rows", scores.stream().map(Report::policyRow).toList()));
    return render(page);
  }

  private static Map<String, Object> page(List<RunStats> runs, List<String> notes) {
    RunStats run = runs.get(0);
    List<RunStats> others = runs.subList(1, runs.size());
    Earnings total = run.total();
    Map<String, Object> page = new HashMap<>();
    page.put("policy", run.strategy().policy().toString());
    page.put("seed", run.strategy().seed());
    page.put("share", total.optimum == 0 ? "None" : Figures.percent(total.share()));
    page.put("shareWidth", width(total.value, total.optimum));
    page.put("guarantee", Figures.percent(run.guarantee()));
    page.put("guaranteeWidth", width(run.guarantee(), 1));
    page.put("value", Figures.amount(total.value));
    page.put("optimum", Figures.amount(total.optimum));
    page.put("impressions", Figures.count(run.impressions()));
    page.put("assigned", Figures.count(total.served));
    page.put("disposed", Figures.count(total.served - total.credited));
    page.put("notes", Stream.concat(notes.stream(), run.unmatchedWarning().stream()).toList());
    page.put("policies", false);
    page.put("otherPolicies", others.stream().map(other -> other.strategy().policy()).toList());
    page.put("chart", RatioChart.of(runs));
    page.put("segments", segmentRows(run, others));
    page.put("advertisers", advertiserRows(run));
    page.put("reasons", reasonRows(run));
    return page;
  }

  private static Map<String, ?> policyRow(Comparison.Score score) {
    String spread = score.seeds() > 1 ? " ± " + Figures.fixed(100 * score.spread(), 1) : "";
    return Map.of(
        "name", score.policy(),
        "share", Figures.percent(score.share()) + spread,
        "width", width(score.share(), 1),
        "value", Figures.amount(score.value()),
        "guarantee", Figures.percent(score.guarantee()),
        "guaranteeWidth", width(score.guarantee(), 1),
        "servedPerCredited", Figures.fixed(score.servedPerCredited(), 2));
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
              "name", Texts.printable(segment.getKey(), LONGEST_NAME),
              "share", Figures.percent(sums.share()),
              "width", width(sums.share(), 1),
              "otherShares", otherSums.map(other -> Figures.percent(other.share())).toList(),
              "value", Figures.amount(sums.value),
              "optimum", Figures.amount(sums.optimum),
              "impressions", Figures.count(sums.impressions)));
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
            .mapToLong(row -> Math.max(row.getValue().served, row.getValue().capacity))
            .max()
            .orElse(0);
    List<Map<String, ?>> rows = new ArrayList<>();
    for (Map.Entry<String, Earnings> advertiser : advertisers) {
      Earnings sums = advertiser.getValue();
      long whole = Math.max(scale, Math.max(sums.served, sums.capacity));
      rows.add(
          Map.of(
              "name", Texts.printable(advertiser.getKey(), LONGEST_NAME),
              "capacity", Figures.count(sums.capacity),
              "served", Figures.count(sums.served),
              "credited", Figures.count(sums.credited),
              "value", Figures.amount(sums.value),
              "capacityWidth", width((double) sums.capacity, (double) whole),
              "servedWidth", width((double) sums.served, (double) whole),
              "creditedWidth", width((double) sums.credited, (double) whole)));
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
    return Figures.fixed(whole > 0 ? 100 * part / whole : 0, 2);
  }

  private static String render(Map<String, Object> page) throws IOException {
    page.put("style", resource("report.css"));
    return Mustache.compiler()
        .emptyStringIsFalse(true)
        .compile(resource("report.mustache"))
        .execute(page);
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}

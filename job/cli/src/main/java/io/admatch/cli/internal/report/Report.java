package io.admatch.cli.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import io.admatch.cli.internal.compare.Comparison;
import io.admatch.cli.internal.stats.Earnings;
import io.admatch.cli.internal.stats.RunStats;
import io.admatch.cli.internal.stats.Summary;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Policy;
import io.admatch.core.internal.market.Yields;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Fills in the report's template, which escapes all text and has no script. */
public final class Report {
  public static final String FILE = "report.html";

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
            scores.stream().map(score -> Tables.policyRow(score, priced)).toList()));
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
    page.put(
        "share",
        yields.optimum() == 0
            ? "None"
            : Figures.about(run.isEstimated(null), Figures.percent(Tables.score(yields, run))));
    page.put("shareWidth", Tables.width(yields.optimum() == 0 ? 0 : Tables.score(yields, run), 1));
    page.put("guarantee", Tables.guaranteeText(guarantee));
    page.put("guaranteeWidth", Tables.tick(guarantee, run.hasPrices()));
    page.put("value", Figures.amount(yields.value()));
    page.put("yield", Figures.amount(yields.total()));
    page.put("exchangeOnly", Figures.amount(yields.exchangeOnly()));
    page.put("optimum", Figures.about(run.isEstimated(null), Figures.amount(yields.optimum())));
    page.put("impressions", Figures.count(run.impressions()));
    page.put("assigned", Figures.count(total.served()));
    page.put("disposed", Figures.count(total.served() - total.credited()));
    List<String> allNotes = new ArrayList<>(notes);
    if (guarantee == 0) {
      allNotes.add("Policy " + run.strategy().policy() + ": " + Summary.guarantee(run) + ".");
    }
    if (run.isEstimated(null)) {
      allNotes.add(Summary.ESTIMATED);
    }
    page.put("notes", allNotes);
    page.put("sources", Tables.sourceRows(run));
    page.put("slotPrices", Charts.slotPrices(run));
    page.put("flights", Charts.flights(run));
    page.put("flightCount", Figures.count(run.flights().size(), "flight"));
    page.put("policies", false);
    page.put("otherPolicies", others.stream().map(other -> other.strategy().policy()).toList());
    page.put("chart", Charts.score(runs));
    page.put("segments", Tables.segmentRows(run, others));
    page.put("advertisers", Tables.advertiserRows(run));
    page.put("reasons", Tables.reasonRows(run));
    return page;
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

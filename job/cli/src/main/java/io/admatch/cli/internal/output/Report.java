package io.admatch.cli.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.samskivert.mustache.Mustache;
import io.admatch.cli.internal.analysis.Comparison;
import io.admatch.cli.internal.analysis.ComparisonOutput;
import io.admatch.cli.internal.analysis.Earnings;
import io.admatch.cli.internal.analysis.RunStats;
import io.admatch.cli.internal.analysis.Summary;
import io.admatch.cli.internal.billing.CoveredTime;
import io.admatch.cli.internal.billing.OrderBook;
import io.admatch.cli.internal.billing.OrderStatus;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.internal.market.Yields;
import io.admatch.formats.internal.values.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Builds report.html from its template. Names from users' files cannot inject markup: the template
 * escapes all text, and the page's script gets JSON and inserts it only as text.
 */
public final class Report {
  public static final String FILE = "report.html";

  private static final int MOST_NAMED = 5;

  /** The charts of more orders would make the page slow to open. */
  private static final int MOST_CHARTED = 10_000;

  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("d MMMM uuuu", Locale.ENGLISH);

  record Data(List<ShownOrder> orders, List<ChartLine> score, List<Charts.Titled> slotPrices) {}

  private Report() {}

  public static String of(RunStats run, List<String> notes) throws IOException {
    return render(page(List.of(run), notes));
  }

  /**
   * Builds the report of a comparison. Its main figures are those of the first seed of the policy
   * that earned the most.
   */
  public static String of(Comparison comparison, List<String> notes) throws IOException {
    Comparison.Scores total = comparison.total();
    String winner = comparison.byYield().get(0).policy();
    List<RunStats> runs =
        comparison.firstRuns().stream()
            .sorted(Comparator.comparing(run -> !run.policy().equals(winner)))
            .toList();
    Map<String, Object> page = page(runs, notes);
    page.put(
        "policies",
        Map.of(
            "winner",
            ComparisonOutput.winnerOf(comparison),
            "claims",
            ComparisonOutput.guaranteesOf(comparison),
            "caption",
            "Randomized policies show the mean and standard deviation over %s. %s"
                .formatted(
                    Figures.count(total.policies().get(0).seeds(), "seed"),
                    comparison.hasFlightGoals() ? ComparisonOutput.OWN_OPTIMA : ""),
            "hasGoals",
            total.policies().get(0).due() > 0,
            "rows",
            total.policies().stream().map(score -> Tables.policyRow(score, total)).toList()));
    return render(page);
  }

  private static Map<String, Object> page(List<RunStats> runs, List<String> notes)
      throws IOException {
    RunStats run = runs.get(0);
    List<RunStats> others = runs.subList(1, runs.size());
    Map<String, Object> page = new HashMap<>();
    List<ShownOrder> orders = addOrders(run.orders(), page);
    addYield(run, page);
    boolean hasAllOrders = run.orders().hasAllOrders();
    page.put("hasAllOrders", hasAllOrders);
    page.put(
        "amount",
        hasAllOrders
            ? Figures.money(run.orders().invoice().amount())
            : Figures.money(run.total().yields().value()));
    page.put("difference", run.whyInvoiceDiffers().filter(why -> hasAllOrders).orElse(""));
    page.put("currency", Texts.printable(run.currency(), 20));
    page.put("notes", Stream.concat(run.orders().earlyEndNote().stream(), notes.stream()).toList());
    page.put("policies", false);
    page.put("otherPolicies", others.stream().map(RunStats::policy).toList());
    page.put("segments", Tables.segmentRows(run, others));
    page.put("hasReasons", !run.isOfALiveJob());
    page.put("reasons", Tables.reasonRows(run));
    Data data = new Data(orders, Charts.score(runs), Charts.slotPrices(run));
    page.put("hasSlotPrices", !data.slotPrices().isEmpty());
    // Escaping every < keeps a name from closing the script element that holds the JSON.
    page.put("data", new ObjectMapper().writeValueAsString(data).replace("<", "\\u003c"));
    return page;
  }

  private static List<ShownOrder> addOrders(OrderBook book, Map<String, Object> page) {
    List<OrderStatus> all = book.statuses();
    List<OrderStatus> troubled =
        all.stream().filter(order -> order.state().needsAttention()).toList();
    CoveredTime coveredTime = book.coveredTime();
    ZoneId zone = book.zone();
    page.put(
        "days",
        coveredTime.firstShown() >= coveredTime.end()
            ? ""
            : LongStream.of(coveredTime.firstShown(), coveredTime.end() - 1)
                .mapToObj(time -> DAY.format(Instant.ofEpochMilli(time).atZone(zone)))
                .distinct()
                .collect(joining(" to ")));
    page.put("zone", Figures.zone(zone));
    page.put(
        "provisional",
        book.openPeriods().isEmpty()
            ? ""
            : Figures.money(all.stream().mapToDouble(order -> order.order().provisional()).sum()));
    page.put("hasOrders", !all.isEmpty());
    long leftOut = book.size() - OrderBook.MOST_SHOWN;
    page.put("leftOut", leftOut > 0 ? Figures.count(leftOut) : "");
    page.put(
        "attention",
        troubled.isEmpty()
            ? "no order needs attention"
            : Figures.count(troubled.size(), "order")
                + (troubled.size() == 1 ? " needs" : " need")
                + " attention");
    page.put(
        "troubled",
        troubled.stream()
            .limit(MOST_NAMED)
            .map(
                order ->
                    Map.of(
                        "name",
                        Texts.printable(order.order().id, Tables.LONGEST_NAME),
                        "segment",
                        Texts.printable(order.order().segment, Tables.LONGEST_NAME),
                        "words",
                        order.inWords()))
            .toList());
    page.put(
        "moreTroubled",
        troubled.size() > MOST_NAMED ? Figures.count(troubled.size() - MOST_NAMED) : "");
    return IntStream.range(0, Math.min(OrderBook.MOST_SHOWN, all.size()))
        .mapToObj(place -> ShownOrder.of(all.get(place), coveredTime, zone, place < MOST_CHARTED))
        .toList();
  }

  private static void addYield(RunStats run, Map<String, Object> page) {
    Earnings total = run.total();
    Yields yields = total.yields();
    page.put("policy", run.policy());
    page.put("tone", Tables.styleClass(run));
    page.put("hasYield", yields.optimum() > 0);
    page.put("priced", run.hasPrices());
    page.put("scoreName", run.hasPrices() ? "Lift" : "Share");
    page.put("loss", yields.isLoss() ? Figures.money(yields.exchangeOnly() - yields.total()) : "");
    page.put(
        "share", Figures.about(run.isEstimated(null), Figures.percent(Tables.score(yields, run))));
    page.put(
        "caveats",
        Stream.concat(Stream.of(run.policyInWords() + "."), Summary.caveats(run).stream())
            .toList());
    page.put("exchange", Figures.money(yields.exchangeValue()));
    page.put("yield", Figures.money(yields.total()));
    page.put("exchangeOnly", Figures.money(yields.exchangeOnly()));
    page.put("optimum", Figures.about(run.isEstimated(null), Figures.money(yields.optimum())));
    page.put("impressions", Figures.count(run.impressions()));
    page.put("assigned", Figures.count(total.served()));
    page.put("disposed", Figures.count(total.served() - total.credited()));
    page.put("sources", Tables.sourceRows(run));
  }

  private static String render(Map<String, Object> page) throws IOException {
    String script =
        (resource("chart.js") + resource("order-charts.js") + resource("report.js"))
            .replace("\r\n", "\n");
    page.put("style", resource("report.css"));
    page.put("script", script);
    page.put("scriptHash", sha256(script));
    return Mustache.compiler()
        .emptyStringIsFalse(true)
        .compile(resource("report.mustache"))
        .execute(page);
  }

  /** The hash by which the page's content security policy allows its own script, and no other. */
  private static String sha256(String script) {
    try {
      return Base64.getEncoder()
          .encodeToString(MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}

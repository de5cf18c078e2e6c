package io.admatch.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What replay and compare say of orders, in the cases where a figure could mislead. */
@Tag("extended")
class OrderStatusIT {
  private static final String ORDERS =
      "segment,advertiser,contract_cpm,capacity,flight_capacity,start,end,required_tags,reservation\n";

  @TempDir Path folder;

  @Test
  void aLargeShortfallComesBeforeASmallOrderThatGotNothing() throws IOException {
    String summary =
        run(
            "replay",
            "s,tiny,5,,3,2026-03-02,2026-03-03,nowhere,even\ns,large,5,,120,2026-03-02,2026-03-03,,even\n",
            day("s", 2, 100, 1, "") + day("s", 3, 100, 1, ""));

    assertThat(summary)
        .containsSubsequence("'large' in 's': fell short", "'tiny' in 's': fell short");
  }

  @Test
  void settingsThatServeAPublishersRosterBadlyAreNamedOnce() throws IOException {
    String orders = "s,a,5,,3,2026-03-02,2026-03-03,,even\n";
    String traffic = day("s", 2, 10, 1, "");

    assertThat(run("replay", orders, traffic, "--optimum=exact"))
        .containsOnlyOnce("--policy planned")
        .containsOnlyOnce("--optimum exact")
        .containsOnlyOnce("publisher.properties");
    assertThat(run("replay", orders, traffic, "--policy=planned"))
        .doesNotContain("publisher.properties");
  }

  /** So many impressions on a day of March, a minute apart. */
  private static String day(String segment, int ofMarch, int count, double cpm, String tags) {
    Instant start =
        LocalDate.of(2026, 3, 1).plusDays(ofMarch - 1).atStartOfDay(ZoneOffset.UTC).toInstant();
    return IntStream.range(0, count)
        .mapToObj(
            n -> "%s,%s,0.01,%s,%s\n".formatted(segment, start.plusSeconds(60L * n), cpm, tags))
        .collect(joining());
  }

  private String run(String command, String orders, String traffic, String... options)
      throws IOException {
    return Ran.admatch(
            command,
            "--advertisers",
            Files.writeString(
                folder.resolve("a.csv"), orders.startsWith("segment,") ? orders : ORDERS + orders),
            "--impressions",
            Files.writeString(
                folder.resolve("i.csv"), "segment,timestamp,weight,exchange_cpm,tags\n" + traffic),
            "--out",
            folder,
            "--overwrite",
            List.of(options))
        .succeeded()
        .out();
  }

  /**
   * Matches a line that has these patterns in sequence, as whole words, whatever is between them.
   */
  private static Pattern lineWith(String... parts) {
    return Pattern.compile("(?<!\\w)" + String.join("(?!\\w).*(?<!\\w)", parts) + "(?!\\w)");
  }

  private String replay(String orders, String traffic) throws IOException {
    return run("replay", orders, traffic, "--policy=planned");
  }

  @Test
  void aFlightThatEndedThreeShortIsNamedAndNotOnPace() throws IOException {
    assertThat(replay("s,a,5,,400,2026-03-02,2026-03-03,,", day("s", 2, 397, 0, "")))
        .contains("1 fell short")
        .containsPattern(lineWith("'a'", "'s'", "fell short", "397", "400", "397", "matched"));
  }

  @Test
  void whatWentToTheExchangeIsNotCalledABetterUse() throws IOException {
    assertThat(replay("s,a,5,,100,2026-03-02,2026-03-03,,", day("s", 2, 300, 6, "")))
        .containsPattern(lineWith("'a'", "0", "100", "300", "300", "exchange"))
        .doesNotContain("other orders");
  }

  @Test
  void whatWentToAnotherOrderIsSaidSo() throws IOException {
    assertThat(
            replay(
                "s,a,1,,100,2026-03-02,2026-03-03,,\ns,b,9,,300,2026-03-02,2026-03-03,,",
                day("s", 2, 300, 0, "")))
        .containsPattern(lineWith("'a'", "300", "300", "other orders"));
  }

  @Test
  void trafficIsNotCalledLackingWhereMatchesAreThreeTimesTheGoal() throws IOException {
    assertThat(
            replay(
                "s,a,5,,100,2026-03-02,2026-03-04,slot=top,\ns,b,5,20,100,2026-03-02,2026-03-04,,",
                day("s", 2, 300, 0, "slot=top") + day("s", 3, 50, 0, "slot=foot")))
        .containsPattern(lineWith("'a'", "50", "100", "300", "50", "slots"))
        .containsPattern(lineWith("'b'", "40", "100", "350", "capacity", "40"));
  }

  @Test
  void withFlightsTheRatioAndTheGuaranteeAreSaidToBeEachPeriods() throws IOException {
    String summary =
        replay(
            "s,a,5,,240,2026-03-02,2026-03-06,slot=top,",
            IntStream.range(2, 6)
                .mapToObj(day -> day("s", day, 9, 0, "slot=top"))
                .collect(joining()));

    Pattern caveat = lineWith("flights", "ratio", "each period");
    assertThat(summary)
        .containsPattern(caveat)
        .containsPattern(lineWith("guarantee", "0.5664", "each period"));
    assertThat(Files.readString(folder.resolve("report.html")))
        .containsPattern(caveat)
        .contains("\"goal\":240,\"delivered\":36,\"due\":240");
  }

  @Test
  void aDailyGoalThatWasMissedOnceIsShortThoughTheLastDayWasMet() throws IOException {
    assertThat(replay("s,a,5,100,,,,,asap", day("s", 2, 40, 0, "") + day("s", 3, 500, 0, "")))
        .containsPattern(lineWith("fell short", "140", "200", "540", "140", "slots"));
  }

  @Test
  void aFlightThatGoesOnIsBehindOrAtRiskAndAStrayTimestampDoesNotEndIt() throws IOException {
    String traffic =
        day("s", 2, 1400, 0, "slot=top")
            + day("s", 3, 1400, 0, "slot=top")
            + day("s", 60, 1, 0, "slot=foot");

    assertThat(
            replay(
                "s,a,5,,50000,2026-03-02,2026-03-12,slot=top,even\ns,b,5,,1000,2026-03-02,2026-03-12,slot=foot,",
                traffic))
        .containsPattern(lineWith("'a'", "at risk", "2,800", "[\\d,]+", "1\\d,\\d+", "50,000"))
        .containsPattern(lineWith("'b'", "behind its pace", "0", "200", "(?i:no)", "matched"));
  }

  @Test
  void aReservationWhoseSegmentFallsSilentIsAtRisk() throws IOException {
    String orders =
        "app,flight,5,,100,2026-03-02,2026-03-12,,even\napp,daily,5,10,,,,,even\nnone,daily,5,10,,,,,even\ns,other,5,10,,,,,";

    assertThat(
            replay(
                orders,
                day("app", 2, 1440, 0, "")
                    + IntStream.range(2, 7)
                        .mapToObj(day -> day("s", day, 1440, 0, ""))
                        .collect(joining())))
        .contains("3 at risk")
        .containsPattern(
            lineWith("'flight'", "'app'", "at risk", "\\d+", "5\\d", "no traffic", "2026-03-03"));
  }

  @Test
  void aDailyGoalWhoseLastDayHadNoTrafficFellShortByThatDay() throws IOException {
    assertThat(
            replay(
                "s,a,5,50,,2026-03-02,2026-03-04,,asap\nother,b,5,9,,,,,",
                day("s", 2, 99, 0, "") + day("other", 2, 9, 0, "") + day("other", 3, 9, 0, "")))
        .containsPattern(lineWith("'a'", "fell short", "50", "100", "no traffic"));
  }

  @Test
  void aComparisonNamesItsWinnerAndReportsAllOrdersUnderThatPolicy() throws IOException {
    String orders = "s,plain,3,40,,,,,\ns,flight,5,,100,2026-03-02,2026-03-03,,";
    String traffic = day("s", 2, 200, 2.5, "") + day("s", 2, 200, 0, "");
    JsonNode best =
        compare(orders, traffic)
            .at("/total/policies")
            .valueStream()
            .max(
                Comparator.comparingDouble(
                    score -> score.get("value").asDouble() + score.get("exchangeValue").asDouble()))
            .orElseThrow();

    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("to invoice under " + best.get("policy").asText(), "{\"id\":\"plain\"")
        .containsPattern(
            "id=\"winner\">[^<]*" + best.get("policy").asText() + "[^<]*%[^<]*more than");
  }

  @Test
  void todaysRosterDoesNotRewriteAnEarlierReport() throws IOException {
    replay(
        "s,renewed,5,,400,2026-03-02,2026-03-03,slot=top,even\ns,paused,5,,90,2026-03-02,2026-03-09,,even\ns,removed,5,,90,2026-03-02,2026-03-09,,even",
        day("s", 2, 69, 0, "slot=top") + day("s", 3, 1400, 0, ""));
    Path today =
        Files.writeString(
            folder.resolve("today.csv"),
            ORDERS.strip()
                + ",paused\ns,renewed,5,,50,2026-03-20,2026-03-23,,even,\ns,paused,5,,90,2026-03-02,2026-03-09,,even,true");

    assertThat(
            Ran.admatch(
                    "report",
                    "--advertisers",
                    today,
                    "--metrics",
                    folder.resolve("metrics.jsonl"),
                    "--out",
                    folder,
                    "--overwrite")
                .succeeded()
                .out())
        .containsPattern(lineWith("3", "1 fell short", "2 on track"))
        .containsPattern(lineWith("'renewed'", "fell short", "\\d+", "400"));
  }

  @Test
  void aFlightThatBeganBeforeTheRecordingGetsANote() throws IOException {
    assertThat(
            replay(
                "s,old,5,,100,2026-02-20,2026-03-03,,\ns,new,5,,1,2026-03-02,2026-03-03,,",
                day("s", 2, 300, 0, "")))
        .containsPattern(lineWith("Warning", "before", "'old'"))
        .doesNotContainPattern(lineWith("Warning", "'new'"));
  }

  @Test
  void theFirstOfAprilInBerlinIsInvoicedInAprilAndRounded() throws IOException {
    run(
        "replay",
        "s,a,9.63,5000,,,,,",
        day("s", 31, 1440, 0, "") + day("s", 32, 880, 0, ""),
        "--zone=Europe/Berlin",
        "--policy=greedy");

    assertThat(folder.resolve("invoice.csv"))
        .hasContent(
            "segment,advertiser,month,credited,amount,clicks,rate,currency\ns,a,2026-03,1320,12.71,,9.63 CPM,\ns,a,2026-04,1000,9.63,,9.63 CPM,");
    assertThat(Files.readAllLines(folder.resolve("bill.csv")).get(2))
        .startsWith("s,2026-03-31T22:00:00Z,a,")
        .endsWith(",9.63,2026-04-01,,,9.63");
  }

  @Test
  void aRosterThatChangesWithinAPeriodVoidsTheGuarantee() throws IOException {
    assertThat(replay("s,a,5,10,,2026-03-02 02:00,,,\ns,b,5,10,,,,,", day("s", 2, 300, 0, "")))
        .containsPattern(lineWith("no guarantee", "changed"));
  }

  @Test
  void oneSegmentsSmallestCapacityIsNotAnothers() throws IOException {
    JsonNode json =
        compare(
            "small,a,5,,1,2026-03-02,2026-03-03,,\nlarge,a,5,,200,2026-03-02,2026-03-03,,",
            day("small", 2, 9, 0, "") + day("large", 2, 9, 0, ""));

    assertThat(json.at("/segments/0/policies/4/guarantee").asDouble())
        .isCloseTo(0.5664, within(1e-4));
    assertThat(json.at("/segments/1/policies/4/guarantee").asDouble()).isEqualTo(0.5);
  }

  private JsonNode compare(String orders, String traffic) throws IOException {
    return new ObjectMapper().readTree(run("compare", orders, traffic, "--seeds=1", "--json"));
  }

  @Test
  void withFlightsEachPolicyHasItsOwnOptimumAndSegmentsArePairedByName() throws IOException {
    // Doubling lets slots go unused, which the flight's later days then have. So its optimum is
    // higher.
    String orders =
        "segment,advertiser,value_per_click,capacity,flight_capacity,start,end\nflight,a,1,,400,2026-03-02,2026-03-06\nflight,b,1,100,,,\n";
    String flight =
        IntStream.range(2, 6)
            .mapToObj(day -> day("flight", day, day < 5 ? 100 : 1000, 0, ""))
            .collect(joining());
    JsonNode alone = compare(orders, flight);
    Map<String, Double> optima = new HashMap<>();
    for (JsonNode score : alone.at("/total/policies")) {
      optima.put(score.get("policy").asText(), score.get("optimum").asDouble());
    }
    DoubleSummaryStatistics range =
        optima.values().stream().mapToDouble(Double::doubleValue).summaryStatistics();
    assertThat(range.getMax() - range.getMin()).isGreaterThan(0.1);
    for (String policy : List.of("doubling", "greedy")) {
      assertThat(run("replay", orders, flight, "--policy=" + policy))
          .contains(Figures.amount(optima.get(policy)));
    }

    // A segment whose optimum lies between the policies' takes another rank under each.
    int between = (int) Math.round(50 * (range.getMax() + range.getMin()));
    JsonNode both =
        compare(
            orders + "plain,a,1," + between + ",,,",
            flight
                + day("plain", 2, 400, 0, "").replace("0.01", "0.001")
                + day("plain", 2, between, 0, ""));
    String page = Files.readString(folder.resolve("report.html"));
    for (JsonNode segment : both.get("segments")) {
      String row =
          page.replaceAll(
              "(?s).*<tr><td>" + segment.get("segment").asText() + "</td>(.*?)</tr>.*", "$1");
      assertThat(
              Pattern.compile("<td>([\\d.]+%)").matcher(row).results().map(share -> share.group(1)))
          .containsExactlyElementsOf(
              segment.get("policies").findValues("share").stream()
                  .map(share -> Figures.percent(share.asDouble()))
                  .toList());
    }
    assertThat(run("compare", orders, flight, "--seeds=1"))
        .containsPattern("value +delivered +own optimum");
  }

  @Test
  void theInvoiceIsTheAssignedLessTheDisposedToHalfACent() throws IOException {
    Sample sample = new Sample(folder, 5000, GeneratedTraffic.Kind.TARGETED);
    Path out = folder.resolve("out");
    Ran.admatch(
            "replay",
            "--advertisers",
            sample.advertisersFile,
            "--impressions",
            sample.impressionsFile,
            "--out",
            out)
        .succeeded();
    Map<String, Double> owed = new HashMap<>();
    for (String line : Files.readAllLines(out.resolve("decisions.jsonl"))) {
      JsonNode decision = new ObjectMapper().readTree(line);
      String type = decision.get("type").asText();
      if (!type.equals("PASS")) {
        owed.merge(
            decision.get("segment").asText() + "," + decision.get("advertiser").asText(),
            (type.equals("ASSIGN") ? 1 : -1) * decision.get("value").asDouble(),
            Double::sum);
      }
    }

    assertThat(Files.readString(out.resolve("decisions.jsonl"))).contains("DISPOSE");
    assertThat(
            Files.readAllLines(out.resolve("invoice.csv")).stream()
                .skip(1)
                .map(row -> row.split(",", -1)))
        .hasSizeGreaterThanOrEqualTo(owed.size())
        .allSatisfy(
            row ->
                assertThat(Double.parseDouble(row[4]))
                    .isCloseTo(
                        owed.getOrDefault(row[0] + "," + row[1], 0.0), within(0.005 + 1e-9)));
  }
}

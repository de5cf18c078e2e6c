package io.admatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.analysis.DemoBook;
import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.formats.internal.events.Input;
import io.admatch.rig.Build;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The forecast command, and what check takes from the same plan. The traffic is the demo's week.
 */
@Tag("extended")
class ForecastIT {
  private static final String HEADER =
      "segment,advertiser,required_tags,start,end,contract_cpm,flight_capacity,reservation\n";
  private static final String NEXT_WEEK = "2026-03-09,2026-03-16";
  private static final List<Input.Impression> WEEK = DemoBook.impressions().toList();

  @TempDir Path folder;

  private static List<Input.Impression> days(int from, int until) {
    return WEEK.stream()
        .filter(
            each -> {
              long day = (each.offer().timestamp() - GeneratedTraffic.START) / 86_400_000;
              return day >= from && day < until;
            })
        .toList();
  }

  private static long sports(List<Input.Impression> traffic) {
    return traffic.stream()
        .filter(each -> each.offer().tags().get("section").contains("sports"))
        .count();
  }

  private Path traffic(List<Input.Impression> impressions) throws IOException {
    try (OutputFolder files = new OutputFolder(folder.resolve("demo"), TrafficFiles.NAMES, true)) {
      TrafficFiles.write(files, "", DemoBook.roster(), impressions.stream());
      files.commit();
    }
    return folder.resolve("demo/impressions.csv");
  }

  private List<String> files(String booked, String proposed, List<Input.Impression> impressions)
      throws IOException {
    return List.of(
        "--advertisers=" + Files.writeString(folder.resolve("booked.csv"), HEADER + booked),
        "--impressions=" + traffic(impressions),
        "--propose=" + Files.writeString(folder.resolve("new.csv"), HEADER + proposed));
  }

  private static String order(String id, String tags, String flight, Object goal) {
    return "site,%s,%s,%s,5,%s,even\n".formatted(id, tags, flight, goal);
  }

  private static Map<String, JsonNode> forecast(Object... arguments) throws IOException {
    return new ObjectMapper()
        .readTree(Ran.admatch("forecast", "--json", Ran.flatten(arguments)).succeeded().out())
        .get("orders")
        .valueStream()
        .collect(toMap(order -> order.get("advertiser").asText(), order -> order));
  }

  @Test
  void theExampleOfItsPagePrintsWhatThePageShows() throws IOException {
    String page = Files.readString(Build.ROOT.resolve("docs/forecast.md"));
    List<String> blocks =
        Pattern.compile("(?s)```(?:csv|text)\n(.*?)```")
            .matcher(page)
            .results()
            .map(block -> block.group(1))
            .toList();

    assertThat(
            Ran.admatch(
                    "forecast",
                    "--advertisers=" + Files.writeString(folder.resolve("b.csv"), blocks.get(0)),
                    "--propose=" + Files.writeString(folder.resolve("p.csv"), blocks.get(1)),
                    "--impressions=" + traffic(WEEK))
                .succeeded()
                .out())
        .isEqualTo(blocks.get(2));
  }

  @Test
  void oneDayOfTrafficGivesRoughFigures() throws IOException {
    JsonNode proposal =
        forecast(
                files(
                    order("o", "section=sports", NEXT_WEEK, 5000),
                    order("new", "section=sports", NEXT_WEEK, ""),
                    days(0, 1)),
                "--from=2026-03-09")
            .get("new");

    assertThat(proposal.get("matched").asLong())
        .isCloseTo(7 * sports(days(0, 1)), withinPercentage(1));
    assertThat(proposal.get("available").asLong())
        .isCloseTo(proposal.get("matched").asLong() - 5000, withinPercentage(1));
    assertThat(proposal.get("rough").asBoolean()).isTrue();
    assertThat(proposal.get("goal").isNull()).isTrue();
    assertThat(proposal.at("/contending/0/advertiser").asText()).isEqualTo("o");
  }

  @Test
  void aSampleStandsForAllTheTraffic() throws IOException {
    List<Input.Impression> tenth =
        IntStream.range(0, WEEK.size() / 10).mapToObj(n -> WEEK.get(10 * n)).toList();
    Map<String, JsonNode> orders =
        forecast(
            files(
                order("o", "section=sports", NEXT_WEEK, 15_000),
                order("new", "section=sports", NEXT_WEEK, 9000),
                tenth),
            "--sample=10");

    assertThat(orders.get("o").get("outlook").asLong()).isEqualTo(15_000);
    assertThat(orders.get("new").get("available").asLong())
        .isCloseTo(sports(WEEK) - 15_000, within(sports(WEEK) / 20));
  }

  @Test
  void aLiveJobsMetricsShowThatARunningOrderIsBehind() throws Exception {
    // The job runs only on the third day, so that the order has missed two days of its flight.
    List<String> files =
        files(
            order("o", "section=sports", "2026-03-02,2026-03-08", 9000),
            order("new", "section=sports", "2026-03-05,2026-03-08", 4000),
            days(0, 3));
    Deployment deployment = Deployment.onSharedBroker();
    deployment.feed(days(2, 3));
    String format = "--output-format=json";
    Ran.admatch(
            "run", deployment.jobFlags(folder), files.get(0), format, "--window=1d", "--until-end")
        .succeeded();
    long delivered =
        deployment
            .committed(deployment.topics.decisions(), bytes -> new String(bytes, UTF_8))
            .stream()
            .filter(decision -> decision.contains("ASSIGN"))
            .count();
    Path recording = folder.resolve("metrics.jsonl");
    Ran.admatch("record", deployment.topicFlags(), format, "--topic=metrics", "--out", recording)
        .succeeded();

    JsonNode onPace = forecast(files).get("new");
    JsonNode live = forecast(files, deployment.topicFlags(), format).get("new");

    long matched = live.get("matched").asLong();
    assertThat(delivered).isBetween(2000L, 4000L);
    assertThat(onPace.get("available").asLong()).isCloseTo(matched - 4500, withinPercentage(2));
    assertThat(live.get("available").asLong())
        .isCloseTo(matched - (9000 - delivered), withinPercentage(2));
    assertThat(forecast(files, "--metrics", recording).get("new")).isEqualTo(live);
    Ran inAnotherZone =
        Ran.admatch(
            "forecast",
            files,
            "--metrics",
            recording,
            "--from=2026-03-04",
            "--zone=America/Los_Angeles");
    assertThat(inAnotherZone.status()).isEqualTo(2);
    assertThat(inAnotherZone.err()).contains("--zone");
  }

  @Test
  void aProposalThatMatchesNothingHasNothingAndFailsUnderStrict() throws IOException {
    List<String> files =
        files(
            order("o", "", NEXT_WEEK, 10), order("new", "section=sport", NEXT_WEEK, 1), days(6, 7));

    JsonNode proposal = forecast(files).get("new");
    assertThat(
            Stream.of("matched", "available", "possible")
                .map(name -> proposal.get(name).asLong(-1)))
        .containsOnly(0L);
    assertThat(proposal.get("contending")).isEmpty();
    Ran strict = Ran.admatch("forecast", files, "--strict");
    assertThat(strict.status()).isOne();
    assertThat(strict.out()).contains("'new'", "sport");
  }

  @ParameterizedTest
  @CsvSource({
    "--sample=0, --sample",
    "--sample=NaN, --sample",
    "--from=16/03/2026, 2026-03-16",
    "--metrics=no-such-file, no-such-file"
  })
  void anUnusableOptionIsNamed(String option, String named) throws IOException {
    Ran ran =
        Ran.admatch(
            "forecast",
            files(
                order("o", "", NEXT_WEEK, 10),
                order("new", "", NEXT_WEEK, 1),
                WEEK.subList(0, 100)),
            option);

    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(named);
  }

  @Test
  void unusableFilesAreNamed() throws IOException {
    String booked = order("o", "", NEXT_WEEK, 10);
    Ran badGoal =
        Ran.admatch(
            "forecast", files(booked, order("new", "", NEXT_WEEK, "lots"), WEEK.subList(0, 100)));
    Ran otherSegment =
        Ran.admatch(
            "forecast",
            files(
                booked,
                booked,
                List.of(new Input.Impression("i", "app", GeneratedTraffic.START, 1))));

    assertThat(badGoal.status()).isEqualTo(2);
    assertThat(badGoal.err()).contains("new.csv", "lots");
    assertThat(otherSegment.status()).isEqualTo(2);
    assertThat(otherSegment.err()).contains("impressions.csv", "'site'");
  }

  @ParameterizedTest
  @CsvSource({"0.45, 0", "0.75, 1"})
  void checkFailsABookWhoseGoalsFitAloneButNotTogether(double shareOfEach, int status)
      throws IOException {
    String flight = "2026-03-02,2026-03-09";
    long goal = (long) (shareOfEach * sports(WEEK));
    List<String> files =
        files(
            order("a", "section=sports", flight, goal) + order("b", "section=sports", flight, goal),
            "",
            WEEK);

    Ran ran = Ran.admatch("check", files.subList(0, 2), "--policy=planned", "--strict");

    assertThat(ran.status()).as(ran.out()).isEqualTo(status);
    assertThat(ran.out().contains("admatch forecast")).isEqualTo(status == 1);
  }

  @Test
  void timestampsThatAreOnlyDatesGetAWarning() throws IOException {
    List<String> files = files(order("o", "", "2026-03-02,2026-03-05", 10), "", WEEK.subList(0, 1));
    Files.writeString(
        folder.resolve("demo/impressions.csv"),
        IntStream.range(0, 300)
            .mapToObj(n -> "site,2026-03-0" + (2 + n / 100) + ",0.1")
            .collect(joining("\n", "segment,timestamp,weight\n", "")));

    Ran ran = Ran.admatch("check", files.subList(0, 2), "--policy=planned", "--strict");

    assertThat(ran.status()).isOne();
    assertThat(ran.out()).contains("only dates");
  }
}

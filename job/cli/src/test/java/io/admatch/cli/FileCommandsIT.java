package io.admatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.output.ResultFiles;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Cluster;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import io.admatch.schema.DecisionType;
import io.admatch.testing.Example;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("extended")
class FileCommandsIT {
  private static final String NO_FORECAST = "'sports'.*adaptive.*greedy";

  @TempDir Path folder;
  private Path advertisers;
  private Path impressions;
  private Path out;

  @BeforeEach
  void copyExample() throws IOException {
    advertisers = Example.copy("advertisers.csv", folder);
    impressions = Example.copy("impressions.csv", folder);
    out = folder.resolve("out");
  }

  private Ran replay(Object... flags) {
    return Ran.admatch(
        "replay",
        "--advertisers",
        advertisers,
        "--impressions",
        impressions,
        "--out",
        out,
        Ran.flatten(flags));
  }

  @Test
  void replayReadsStandardInputAndPrintsOnlyItsSummary() throws Exception {
    Ran ran =
        Child.admatch(
                folder,
                "replay",
                "--advertisers=advertisers.csv",
                "--impressions",
                "-",
                "--out=out",
                "--seed=1")
            .input(Files.readAllBytes(impressions))
            .finish();
    assertThat(ran.succeeded().err()).isEmpty();
    assertThat(ran.out()).containsPattern("sports +12 +0.659000 +0.700000 +0.9414").hasLineCount(8);
    assertThat(out.toFile().list()).containsExactlyInAnyOrderElementsOf(ResultFiles.NAMES);
    assertThat(Files.readAllLines(out.resolve("decisions.jsonl"))).hasSize(16);
    // The child's temporary folder is this one.
    assertThat(folder.toFile().list()).allMatch(name -> name.matches("out|.*\\.(csv|log)"));
  }

  @Test
  void resultsAreReplacedOnlyOnRequestAndOnlyByCompleteOnes() throws IOException {
    Path earlier =
        Files.writeString(Files.createDirectory(out).resolve("metrics.jsonl"), "earlier");
    assertThat(replay()).extracting(Ran::status).isEqualTo(2);
    Files.writeString(impressions, "id,segment,pctr\n1,sports,0.5");
    Ran unusable = replay("--overwrite");
    assertThat(unusable.status()).isEqualTo(2);
    assertThat(unusable.err().lines()).singleElement().asString().contains("'weight'", "'pctr'");
    assertThat(earlier).hasContent("earlier");

    assertThat(replay("--overwrite", "--field=weight=pctr").succeeded().out())
        .contains("one period");
    assertThat(earlier).content().contains("PERIOD");
  }

  @Test
  void theSummaryNamesRejectionsAndUnmatchedSegments() throws IOException {
    Files.writeString(
        impressions,
        Example.text("impressions.csv").replace("sports", "Sport").replace("0.05", "-1"));
    Ran ran = replay("--strict");
    assertThat(ran.status()).isEqualTo(1);
    assertThat(ran.out())
        .contains("1 row", "1 BAD_WEIGHT", impressions + ", line 5")
        .containsPattern("Warning.*'Sport'.*'sports'");
  }

  @Test
  void theSummarySaysWhereAdaptiveHasNoForecast() throws IOException {
    assertThat(replay("--policy=adaptive").succeeded().out())
        .doesNotContainPattern("adaptive.*greedy");
    Files.writeString(
        advertisers,
        """
        segment,advertiser,value_per_click,start,end,flight_capacity
        sports,acme,2,,,
        sports,bolt,1,2026-03-01,2026-03-09,50
        """);
    assertThat(replay("--policy=adaptive", "--overwrite").out()).containsPattern(NO_FORECAST);
    assertThat(replay("--policy=planned", "--overwrite").succeeded().out())
        .doesNotContainPattern("adaptive.*greedy");
    assertThat(
            Ran.admatch("compare", "--advertisers", advertisers, "--impressions", impressions)
                .out())
        .containsPattern(NO_FORECAST);
  }

  @Test
  void compareNamesEvenOneUnmatchedSegment() throws IOException {
    Files.writeString(
        impressions, Example.text("impressions.csv").replaceFirst("sports", "SPORTS"));

    assertThat(
            Ran.admatch("compare", "--advertisers", advertisers, "--impressions", impressions)
                .out())
        .containsPattern("Warning.*\\b1 impression.*'SPORTS'");
  }

  @Test
  void compareAgreesWithReplay() throws IOException {
    Path files = Files.createDirectory(folder.resolve("sample"));
    Sample sample = new Sample(files, 6000);
    Ran ran =
        Ran.admatch(
            "compare",
            "--advertisers",
            sample.advertisersFile,
            "--impressions",
            sample.impressionsFile,
            "--seeds=1",
            "--seed=1",
            "--json");
    JsonNode json = new ObjectMapper().readTree(ran.succeeded().out());
    assertThat(json.get("segments")).hasSize(7);
    assertThat(json.at("/total/policies")).hasSize(5);
    for (JsonNode score : json.at("/total/policies")) {
      double billed =
          sample.replayed(score.get("policy").asText()).values().stream()
              .flatMap(List::stream)
              .filter(d -> d.getType() != DecisionType.PASS)
              .mapToDouble(d -> d.getType() == DecisionType.ASSIGN ? d.getValue() : -d.getValue())
              .sum();
      assertThat(score.get("value").asDouble()).isCloseTo(billed, within(1e-9));
    }
  }

  @Test
  void compareShowsTheSpreadOfRandomizedPoliciesOnly() {
    Ran ran =
        Ran.admatch(
            "compare", "--advertisers", advertisers, "--impressions", impressions, "--seeds=20");
    assertThat(ran.succeeded().out())
        .containsPattern("total +optimum +0.700000")
        .containsPattern("doubling +\\S+ +0.\\d{4} +0.0\\d{3} +0.5664")
        .containsPattern("greedy +\\S+ +0.\\d{4} +0.5000");
  }

  @Test
  @Tag("slow")
  void boundsReproducesThePapersFiguresAndItsInstancesReplay() {
    String table = Ran.admatch("bounds", "--out", folder).succeeded().out().replaceAll(" +", " ");
    assertThat(table)
        .contains("best c 3.55829 ", "best c 0.566436", "c = e 0.506115", "c = 4 0.541011")
        .containsPattern("1.002\\^i 0.56[67]")
        .containsSubsequence(
            "greedy 0.5063",
            "doubling 0.65",
            "planned 0.5",
            "best gamma 0.1",
            "worst input found 0.7")
        .containsSubsequence(
            "jobs 46", "algorithm 0.620774", "greedy 0.620774", "jobs 155", "algorithm 0.618310")
        .containsSubsequence("n = 40 best algorithm 0.808081", "n = 200 best algorithm 0.801603");
    advertisers = folder.resolve("greedy-trap/advertisers.csv");
    impressions = folder.resolve("greedy-trap/impressions.csv");
    assertThat(replay("--policy=greedy").succeeded().out()).containsPattern("total .* 0.5063");
  }

  @Test
  void anUnreachableBrokerIsOneLine() throws IOException {
    String nobody = "127.0.0.1:" + Cluster.freePort();
    Ran ran = Ran.admatch("feed", "--bootstrap-servers", nobody, "--impressions", impressions);
    assertThat(ran.status()).isEqualTo(1);
    assertThat(ran.err().lines()).singleElement().asString().contains("Kafka", nobody);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "demo", "check", "replay", "run", "broker", "feed", "record", "report", "compare", "bounds"
      })
  void everyCommandHasHelpAndRefusesAWrongCall(String command) {
    assertThat(Ran.admatch(command, "--help").succeeded().out())
        .startsWith("Usage: admatch " + command);
    Ran wrong = Ran.admatch(command, "--no-such-option");
    assertThat(wrong.status()).isEqualTo(2);
    assertThat(wrong.err()).contains("admatch " + command + " --help");
  }

  @Test
  void theWorkedExamplesCommandsGiveWhatItShows() throws IOException {
    String page = Files.readString(Build.ROOT.resolve("docs/orders.md"));
    List<String> blocks =
        Pattern.compile("(?s)```csv\n(.*?)```")
            .matcher(page)
            .results()
            .map(block -> block.group(1))
            .toList();
    Files.writeString(folder.resolve("orders.csv"), blocks.get(0));
    Files.writeString(folder.resolve("traffic.csv"), blocks.get(1));
    List<MatchResult> commands =
        Pattern.compile("(?s)```sh\n./admatch (.*?)\n```\n\n```\n(.*?)```")
            .matcher(page)
            .results()
            .toList();

    assertThat(commands)
        .hasSize(3)
        .allSatisfy(
            command ->
                assertThat(
                        Ran.admatch(
                                Stream.of(command.group(1).split("[\\s\\\\]+", -1))
                                    .map(
                                        word ->
                                            word.matches(".*\\.(csv|jsonl)|results|march")
                                                ? folder.resolve(word)
                                                : word)
                                    .toList())
                            .succeeded()
                            .out()
                            .replace(folder + "/", ""))
                    .contains(command.group(2)));
    assertThat(folder.resolve("results/bill.csv")).hasContent(blocks.get(2));
    assertThat(folder.resolve("results/invoice.csv")).hasContent(blocks.get(3));
    assertThat(folder.resolve("march/invoice.csv")).hasContent(blocks.get(3));
  }

  @Test
  void theSummaryNamesWhatMatchedNothingAndTheBillIsInert() throws IOException {
    Files.writeString(
        advertisers, "segment,advertiser,cpc,required_tags\ns,=1+1,1,\ns,picky,1,slot=Top");
    Files.writeString(
        impressions,
        "id,segment,tags,candidate_weights\n1,s,slot=top,=1+1:0.5|picky:1|ghost:1\n1,s,,=1+1:1");
    assertThat(replay("--deduplicate=1h").succeeded().out())
        .containsPattern("Warning.*'picky'.*'s'.*'slot=Top'")
        .containsPattern("Warning.*'Top'.*'top'")
        .containsPattern("Warning.*'ghost'")
        .contains("--policy planned", "1 DUPLICATE", impressions + ", line 3");
    assertThat(Files.readAllLines(out.resolve("bill.csv")))
        .contains("s,1970-01-01T00:00:00Z,'=1+1,1,1,1,0.5,1970-01-01,,,0.5");
    assertThat(
            Ran.admatch(
                    "compare",
                    "--advertisers",
                    advertisers,
                    "--impressions",
                    impressions,
                    "--deduplicate=1h")
                .out())
        .contains("1 DUPLICATE");
  }
}

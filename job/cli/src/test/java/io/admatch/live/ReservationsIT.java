package io.admatch.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.analysis.DemoBook;
import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.formats.internal.events.Input;
import io.admatch.replay.Replay;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.schema.AdvertiserTotalsV3;
import io.admatch.schema.DecisionType;
import io.admatch.schema.Metrics;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.Scope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A book of promises through the commands, a real broker and the recipes of its page. */
@Tag("extended")
class ReservationsIT {
  private static final List<Input.Impression> TRAFFIC =
      DemoBook.impressions().limit(45_000).toList();

  @TempDir Path folder;

  private void write(List<Input.Impression> traffic) throws IOException {
    try (OutputFolder files = new OutputFolder(folder, TrafficFiles.NAMES, true)) {
      TrafficFiles.write(files, "", DemoBook.roster(), traffic.stream());
      files.commit();
    }
  }

  private List<String> files() {
    return List.of(
        "--advertisers=" + folder.resolve("advertisers.csv"),
        "--impressions=" + folder.resolve("impressions.csv"));
  }

  private Replay replay() {
    return Replay.run(
        folder.resolve("advertisers.csv"),
        folder.resolve("impressions.csv"),
        "--seed=1",
        "--policy=planned",
        "--window=1h");
  }

  @Test
  @Tag("slow")
  void killsAndARescaleChangeNoDecisionAndNoPeriod() throws Exception {
    write(TRAFFIC);
    Deployment deployment = Deployment.onSharedBroker();
    deployment.publish(DemoBook.roster());
    List<String> run =
        Ran.flatten(
            "run",
            deployment.jobFlags(folder),
            "--policy=planned",
            "--window=1h",
            "--output-format=avro2",
            "--idle-timeout=1h");
    for (int part = 0; part < 2; part++) {
      int until = 20_000 * (part + 1);
      deployment.feed(TRAFFIC.subList(until - 20_000, until - 3000));
      try (Child job = Child.admatch(folder, run, "--parallelism=" + (1 + 2 * part))) {
        deployment.awaitDecided(until - 3000);
        var rest = deployment.feedToMidStream(TRAFFIC.subList(until - 3000, until));
        job.kill();
        deployment.feed(rest);
      }
    }
    deployment.feed(TRAFFIC.subList(40_000, TRAFFIC.size()));
    Ran.admatch(run, "--parallelism=2", "--until-end").succeeded();

    Replay replay = replay();
    assertThat(deployment.decisions()).isEqualTo(replay.decisions());
    assertThat(
            deployment.committed(deployment.topics.metrics(), AvroEvents.decoder(MetricsV3.class)))
        .filteredOn(metrics -> metrics.getScope() == Scope.PERIOD)
        .hasSize(4)
        .isSubsetOf(replay.metricsV3());
  }

  @Test
  void avro2IsOfTheThirdGenerationOnlyWhereThereAreReservations() throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    deployment.publish(
        Map.of(
            "site", DemoBook.roster().get("site"), "other", List.of(new Advertiser("acme", 1, 1))));
    deployment.feed(
        List.of(TRAFFIC.get(0), new Input.Impression("plain", "other", GeneratedTraffic.START, 1)));
    Ran.admatch("run", deployment.jobFlags(folder), "--output-format=avro2", "--until-end")
        .succeeded();

    List<byte[]> records = deployment.committed(deployment.topics.metrics(), bytes -> bytes);
    assertThat(records).hasSize(4);
    for (byte[] record : records) {
      if (new String(record, ISO_8859_1).contains("other")) {
        assertThat(MetricsV2.getDecoder().decode(record).getValue()).isOne();
      } else {
        assertThat(MetricsV3.getDecoder().decode(record).getAdvertisers())
            .map(AdvertiserTotalsV3::getGoal)
            .contains(6000L);
      }
    }
  }

  @Test
  void plainAvroStaysReadableAndTheJobSaysWhatItLeavesOut() throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    deployment.publish(DemoBook.roster());
    deployment.feed(TRAFFIC.subList(0, 100));

    assertThat(
            Child.admatch(folder, "run", deployment.jobFlags(folder), "--until-end")
                .finish()
                .succeeded()
                .err())
        .containsOnlyOnce("'site' has reservations, but metrics in plain avro cannot show");
    assertThat(deployment.metrics(Scope.PERIOD)).map(Metrics::getImpressions).containsExactly(100L);
  }

  @Test
  void theSummaryNamesWhatIsAtRiskAndSaysWhenAFileIsUnsorted() throws IOException {
    List<Input.Impression> traffic = new ArrayList<>(TRAFFIC.subList(0, 30_000));
    traffic.add(100, TRAFFIC.get(44_000));
    write(traffic);
    assertThat(
            Ran.admatch(
                    "replay",
                    files(),
                    "--policy=greedy",
                    "--window=1d",
                    "--out",
                    folder.resolve("sorted"))
                .succeeded()
                .out())
        .contains(
            "0.5000 of the optimum in each period on the impressions that no reservation got",
            "'cruises' in 'site': at risk")
        .doesNotContain("time order");

    Collections.shuffle(traffic, new Random(1));
    write(traffic.subList(0, 1000));
    assertThat(Ran.admatch("compare", files(), "--seeds=1").succeeded().out())
        .contains("Pacing needs traffic in time order");
  }

  /** Each recipe is a roster, here against two days in which every tenth user has seen enough. */
  @Test
  void theRecipesOfItsPageDoWhatTheySay() throws IOException {
    List<String> rosters =
        Pattern.compile("(?s)```csv\n(.*?)```")
            .matcher(Files.readString(Build.ROOT.resolve("docs/reservations.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    Files.writeString(
        folder.resolve("impressions.csv"),
        IntStream.range(0, 20_000)
            .mapToObj(
                n ->
                    "i%d,site,%d,0.001,%d,section=%s%s"
                        .formatted(
                            n,
                            GeneratedTraffic.START + n * 8640L,
                            1 + n % 7,
                            n % 4 == 0 ? "sports" : "news",
                            n % 10 == 0 ? "|capped=shoes" : ""))
            .collect(joining("\n", "id,segment,timestamp,weight,exchange_cpm,tags\n", "")));
    List<List<Integer>> won = new ArrayList<>();
    for (String roster : rosters) {
      Files.writeString(folder.resolve("advertisers.csv"), roster);
      won.add(
          replay().decisions().stream()
              .filter(d -> d.getType() == DecisionType.ASSIGN)
              .map(d -> Integer.valueOf(d.getImpressionId().substring(1)))
              .toList());
    }

    assertThat(won)
        .satisfiesExactly(
            capped -> assertThat(capped).hasSize(6000).noneMatch(n -> n % 10 == 0),
            sponsored ->
                assertThat(sponsored)
                    .isEqualTo(IntStream.range(2500, 5000).mapToObj(n -> 4 * n).toList()),
            // The exchange pays for every one of these impressions.
            house -> assertThat(house).isEmpty(),
            takenOver ->
                assertThat(takenOver)
                    .hasSize(3800)
                    .filteredOn(n -> n < 10_000)
                    .hasSizeBetween(1600, 2300));
  }
}

package io.admatch.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.core.Reservation;
import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.replay.Replay;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Running;
import io.admatch.rig.Sample;
import io.admatch.schema.AdvertiserTotalsV3;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Scope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Restores the savepoints that releases have written. Each was taken after the first rows of the
 * traffic beside it, in the middle of the second day.
 */
@Tag("extended")
class ReleasedSavepointIT {
  private static final Path RELEASED = Path.of("src/test/resources/savepoints");
  private static final int BEFORE = 450;
  private static final int ALL = 600;

  @TempDir Path folder;

  static Stream<Path> savepoints() throws IOException {
    try (Stream<Path> files = Files.walk(RELEASED)) {
      return files
          .filter(file -> file.endsWith("_metadata"))
          .map(Path::getParent)
          .toList()
          .stream();
    }
  }

  /** A savepoint names its topics, so each gets those of its own release and policy. */
  private static Deployment deployment(KafkaAccess kafka, Path savepoint, int rows)
      throws Exception {
    Path release = savepoint.getParent();
    String prefix = release.getFileName() + "." + savepoint.getFileName() + ".";
    Deployment deployment = new Deployment(kafka, prefix);
    byte[] traffic =
        Files.readAllLines(release.resolve("impressions.csv")).stream()
            .limit(rows + 1L)
            .collect(joining("\n"))
            .getBytes(UTF_8);
    Path file = Files.write(Files.createTempFile(Path.of("target"), "traffic", ".csv"), traffic);
    Ran.admatch(
            "feed",
            deployment.topicFlags(),
            "--advertisers",
            release.resolve("advertisers.csv"),
            "--impressions",
            file)
        .succeeded();
    return deployment;
  }

  @ParameterizedTest
  @MethodSource("savepoints")
  void goesOnAsAnUndisturbedReplayWould(Path savepoint) throws Exception {
    Deployment deployment = deployment(Deployment.onSharedBroker().kafka, savepoint, ALL);
    FileUtils.copyDirectory(savepoint.toFile(), folder.resolve("state/released").toFile());
    // The open periods must keep their own policy and seed, whatever the flags say.
    Ran.admatch(
            "run",
            deployment.topicFlags(),
            "--checkpoint-dir",
            folder.resolve("state"),
            "--until-end",
            "--parallelism=2",
            // With both options, all metrics records are of the third generation.
            "--output-format=avro2",
            "--optimum=exact",
            "--state-backend=rocksdb")
        .succeeded();

    Path release = savepoint.getParent();
    Replay replay =
        Replay.run(
            release.resolve("advertisers.csv"),
            release.resolve("impressions.csv"),
            "--seed=1",
            "--policy=" + savepoint.getFileName());
    List<Decision> expected =
        replay.decisions().stream()
            .dropWhile(d -> !d.getImpressionId().equals("i" + BEFORE))
            .toList();
    // Pacing is free to improve, so a segment with reservations is held only to its goals.
    Set<String> paced =
        replay.metricsV4().stream()
            .filter(MetricsRecords::hasReservations)
            .map(MetricsV4::getSegment)
            .collect(toSet());
    assertThat(
            Sample.bySegment(
                deployment.decisions().stream()
                    .filter(d -> !paced.contains(d.getSegment()))
                    .toList()))
        .isNotEmpty()
        .isEqualTo(
            Sample.bySegment(
                expected.stream().filter(d -> !paced.contains(d.getSegment())).toList()));
    List<MetricsV3> periods =
        deployment
            .committed(deployment.topics.metrics(), AvroEvents.decoder(MetricsV3.class))
            .stream()
            .filter(metrics -> metrics.getScope() == Scope.PERIOD)
            .toList();
    assertThat(periods)
        .hasSize(2)
        .filteredOn(metrics -> !paced.contains(metrics.getSegment()))
        .isSubsetOf(replay.metricsV3());
    assertThat(periods)
        .flatMap(MetricsV3::getAdvertisers)
        .filteredOn(order -> order.getGoal() != null)
        .map(AdvertiserTotalsV3::getDelivered)
        .containsExactlyInAnyOrderElementsOf(paced.isEmpty() ? List.of() : List.of(90L, 20L));
  }

  @Test
  void release1TakesPricesAtOnceAndAnotherPolicyFromTheNextPeriod() throws Exception {
    Path savepoint = RELEASED.resolve("1/doubling");
    try (LocalBroker broker = new LocalBroker(0, folder.resolve("kafka"), Map.of())) {
      Deployment deployment = deployment(broker.access(), savepoint, BEFORE);
      FileUtils.copyDirectory(savepoint.toFile(), folder.resolve("state/released").toFile());
      long tomorrow = GeneratedTraffic.START + 2 * 86_400_000L;
      deployment.feed(
          List.of(
              new Input.Impression(
                  "roomy", new Offer("sold", tomorrow - 1, 1, 1e6, Map.of(), null), null),
              new Input.Impression("next", "roomy", tomorrow, 1)));
      Ran.admatch(
              "run",
              deployment.jobFlags(folder),
              "--policy=planned",
              "--output-format=avro2",
              "--until-end")
          .succeeded();
      assertThat(deployment.decisions())
          .map(Decision::getType)
          .containsExactly(DecisionType.PASS, DecisionType.ASSIGN);
      assertThat(
              deployment.committed(
                  deployment.topics.metrics(), AvroEvents.decoder(MetricsV2.class)))
          .filteredOn(
              metrics -> metrics.getScope() == Scope.PERIOD && metrics.getSegment().equals("roomy"))
          .extracting(MetricsV2::getPolicy, MetricsV2::getExchangeValue)
          .containsExactly(tuple("doubling", 1000.0), tuple("planned", 0.0));
    }
  }

  /** Run with -Dadmatch.release=NAME to add the savepoints of a new state format. */
  @ParameterizedTest
  @ValueSource(strings = {"doubling", "adaptive", "planned"})
  @EnabledIfSystemProperty(named = "admatch.release", matches = ".+")
  void write(String policy) throws Exception {
    Path release = RELEASED.resolve(System.getProperty("admatch.release"));
    GeneratedTraffic traffic =
        new GeneratedTraffic(
            List.of("roomy", "tight"),
            3,
            6,
            ALL,
            Duration.ofDays(1),
            2,
            1,
            GeneratedTraffic.Kind.TARGETED);
    Map<String, List<Advertiser>> roster = traffic.roster();
    roster.get("tight").add(new Advertiser("single", 1, 1));
    long end = GeneratedTraffic.START + Duration.ofDays(2).toMillis();
    roster
        .get("roomy")
        .add(
            new Advertiser(
                "even",
                0,
                Advertiser.MAX_CAPACITY,
                GeneratedTraffic.START,
                end,
                false,
                "slot!=top",
                4,
                90,
                Reservation.EVEN,
                0));
    roster
        .get("roomy")
        .add(
            new Advertiser(
                "daily", 2, 20, GeneratedTraffic.START, end, false, "", 0, 0, Reservation.EVEN, 1));
    roster
        .get("roomy")
        .add(
            new Advertiser(
                "sponsor",
                0,
                Advertiser.MAX_CAPACITY,
                GeneratedTraffic.START,
                end,
                false,
                "slot=top & region=east",
                0,
                0,
                Reservation.ASAP,
                0));
    try (OutputFolder files = new OutputFolder(release, TrafficFiles.NAMES, true)) {
      TrafficFiles.write(files, "", roster, traffic.impressions());
      files.commit();
    }
    Deployment deployment =
        deployment(Deployment.onSharedBroker().kafka, release.resolve(policy), BEFORE);
    Running job = new Running(deployment.jobFlags(folder), "--policy", policy, "--deduplicate=1h");
    try (job) {

      deployment.awaitDecided(BEFORE);
      Deployment.eventually(() -> deployment.metrics(Scope.PERIOD), all -> all.size() == 2);
    }
    keep(folder, release.resolve(policy));
    assertThat(savepoints()).contains(release.resolve(policy));
  }

  /** Copies the savepoint that a job has left in a folder to where it is checked in. */
  static void keep(Path folder, Path target) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      Path metadata =
          files
              .filter(file -> file.toString().matches(".*savepoint-.*_metadata"))
              .findAny()
              .orElseThrow();
      // Inline state is labelled with the folder it was meant for, which is never read.
      String label = folder.toString();
      Files.writeString(
          metadata,
          Files.readString(metadata, ISO_8859_1).replace(label, "/".repeat(label.length())),
          ISO_8859_1);
      FileUtils.copyDirectory(metadata.getParent().toFile(), target.toFile());
    }
  }
}

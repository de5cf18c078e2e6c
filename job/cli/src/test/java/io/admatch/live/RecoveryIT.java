package io.admatch.live;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.sink.KafkaSinks;
import io.admatch.replay.internal.LocalFlink;
import io.admatch.rig.Child;
import io.admatch.rig.Cluster;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Running;
import io.admatch.rig.Sample;
import io.admatch.schema.Decision;
import io.admatch.schema.Scope;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands as a user runs them, with things dying mid-stream. */
@Tag("extended")
class RecoveryIT {
  @TempDir Path folder;

  @Test
  void brokerFeedRunAndRecordGiveWhatReplayGivesAndABackfillResumes() throws Exception {
    Sample sample = new Sample(folder, 4000, GeneratedTraffic.Kind.TARGETED);
    List<String> rows = Files.readAllLines(sample.impressionsFile);
    try (Child broker = Child.admatch(folder, "broker", "--port=0", "--dir=kafka")) {
      String servers = "--bootstrap-servers=" + broker.awaitOutput("ready on (127.0.0.1:\\d+)");
      for (List<String> day : List.of(rows.subList(1, 2001), rows.subList(2001, 4001))) {
        Path file = Files.write(folder.resolve("day.csv"), Ran.flatten(rows.get(0), day));
        assertThat(Ran.admatch("feed", servers, "--impressions", file).out())
            .contains("Published 2,000 impressions");
        Ran run =
            Ran.admatch(
                "run",
                servers,
                "--advertisers",
                sample.advertisersFile,
                "--checkpoint-dir",
                folder.resolve("state"),
                "--seed=1",
                "--until-end");
        assertThat(run.succeeded().out()).startsWith("2,000 impressions");
      }
      Path recorded = folder.resolve("recorded.jsonl");
      Ran.admatch("record", servers, "--topic=impressions", "--out", recorded).succeeded();
      Ran.admatch(
              "replay",
              "--advertisers",
              sample.advertisersFile,
              "--impressions",
              recorded,
              "--seed=1",
              "--out",
              folder.resolve("out"))
          .succeeded();

      String live = Ran.admatch("record", servers, "--topic=decisions", "--out=-").out();
      assertThat(bySegment(live))
          .hasSize(7)
          .isEqualTo(bySegment(Files.readString(folder.resolve("out/decisions.jsonl"))));
      assertThat(broker.stop().succeeded().err()).isEmpty();
    }
  }

  private static Map<String, List<String>> bySegment(String lines) {
    return lines.lines().collect(groupingBy(line -> line.replaceAll(".*(segment-\\d+).*", "$1")));
  }

  @ParameterizedTest
  @CsvSource({"hashmap, TARGETED, planned", "rocksdb, PLAIN, doubling"})
  void runResumesAfterSigkillAndAfterSigterm(
      String backend, GeneratedTraffic.Kind kind, String policy) throws Exception {
    Sample sample = new Sample(folder, 8000, kind);
    Deployment deployment = Deployment.onSharedBroker();
    List<String> run =
        Ran.flatten(
            "run",
            deployment.topicFlags(),
            List.of(
                "--advertisers", sample.advertisersFile, "--checkpoint-dir=my state", "--seed=1"),
            List.of("--checkpoint-interval=1s", "--state-backend", backend, "--policy", policy));
    deployment.feed(sample.part(0, 5));
    try (Child first = Child.admatch(folder, run)) {
      deployment.awaitDecided(1600);
      assertThat(Child.admatch(folder, run).finish().err())
          .contains("in use by another admatch run");
      var rest = deployment.feedToMidStream(sample.part(1, 5));
      first.kill();
      deployment.feed(rest);
    }
    deployment.feed(sample.part(2, 5));
    try (Child second = Child.admatch(folder, run)) {
      deployment.awaitDecided(4800);
      deployment.feed(sample.part(3, 5));
      assertThat(second.stop().succeeded().err().lines())
          .hasSize(2)
          .first()
          .asString()
          .startsWith("Resuming");
    }
    deployment.feed(sample.part(4, 5));
    Ran changed = Child.admatch(folder, run, "--period=1h").finish();
    assertThat(changed.status()).isEqualTo(2);
    assertThat(changed.err()).contains("--period and --zone do not match");
    Child.admatch(folder, run, "--until-end").finish().succeeded();

    assertThat(Sample.bySegment(deployment.decisions())).isEqualTo(sample.replayed(policy));
    assertThat(deployment.metrics(Scope.PERIOD)).hasSize(14);
    assertThat(folder.toFile().list())
        .as("temporary folders, of which the killed run leaves its two")
        .filteredOn(name -> name.startsWith("admatch-"))
        .hasSize(2);
  }

  /** On a TaskManager they would pile up, restart after restart. */
  @Test
  void aJobThatHasEndedLeavesNoKafkaClientRunning() throws Exception {
    Sample sample = new Sample(folder, 100);
    Deployment deployment = Deployment.onSharedBroker();
    deployment.feed(sample.part(0, 1));
    Path properties = Files.writeString(folder.resolve("kafka.properties"), "client.id=ended-job");
    Ran.admatch(
            "run",
            deployment.topicFlags(),
            List.of("--advertisers", sample.advertisersFile, "--kafka-properties", properties),
            List.of("--checkpoint-dir", folder.resolve("state"), "--until-end"))
        .succeeded();

    Deployment.eventually(
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.contains("ended-job"))
                .toList(),
        List::isEmpty);
  }

  @Test
  void aFeedThatFailsSaysHowManyImpressionsKafkaHas() throws Exception {
    Sample sample = new Sample(folder, 1);
    Path file =
        Files.write(
            folder.resolve("day.csv"),
            List.of(
                "id,segment,timestamp,weight",
                "a,news,2026-01-01T00:00:00Z,0.01",
                "b,news,2026-01-01T00:00:01Z,0.01",
                "c".repeat(900) + ",news,2026-01-01T00:00:02Z,0.01"));
    Path small = Files.writeString(folder.resolve("kafka.properties"), "max.request.size=800");
    Ran feed =
        Ran.admatch(
            "feed",
            Deployment.onSharedBroker().topicFlags(),
            List.of(
                "--advertisers",
                sample.advertisersFile,
                "--impressions",
                file,
                "--kafka-properties",
                small));
    assertThat(feed.status()).isEqualTo(1);
    assertThat(feed.err()).contains("which had acknowledged 2 records: ");
  }

  @Test
  void anAtLeastOnceSinkStartsWithoutTheBrokers() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      KafkaAccess kafka =
          new KafkaAccess(
              "127.0.0.1:" + silent.getLocalPort(), Map.of("request.timeout.ms", "200"));
      Sink<Decision> sink =
          new KafkaSinks(
                  kafka, TopicFormat.AVRO, "unused", null, () -> "", /* variesLinger= */ true)
              .to("decisions", Decision.getClassSchema(), "decisions", 1 << 20);
      StreamExecutionEnvironment env = LocalFlink.environment(LocalFlink.defaults());
      env.fromSequence(1, 1)
          .flatMap((Long one, Collector<Decision> none) -> {})
          .returns(Decision.class)
          .sinkTo(sink);
      assertThatNoException().isThrownBy(env::execute);
    }
  }

  @Test
  @Tag("slow")
  void theJobRidesOutABrokerRestart() throws Exception {
    Sample sample = new Sample(folder, 6000);
    int port = Cluster.freePort();
    List<Object> broker = List.of("broker", "--port", port, "--dir=kafka");
    try (Child first = Child.admatch(folder, broker)) {
      first.awaitOutput("ready");
      Deployment deployment = new Deployment(new KafkaAccess("127.0.0.1:" + port, Map.of()), "");
      deployment.publish(sample.traffic.roster());
      deployment.feed(sample.part(0, 3));
      Running job =
          new Running(
              deployment.topicFlags(),
              "--seed=1",
              "--checkpoint-interval=1s",
              "--checkpoint-dir",
              folder.resolve("state"));
      try (job) {
        deployment.awaitDecided(2000);
        var rest = deployment.feedToMidStream(sample.part(1, 3));
        first.stop().succeeded();
        Deployment.eventually(job::notices, said -> said.contains("does not answer"));
        try (Child second = Child.admatch(folder, broker);
            job) {
          second.awaitOutput("ready");
          deployment.feed(rest);
          deployment.feed(sample.part(2, 3));
          assertThat(Sample.bySegment(deployment.awaitDecided(6000)))
              .isEqualTo(sample.replayed("doubling"));
          Deployment.eventually(job::notices, said -> said.contains("answers again"));
        }
      }
    }
  }
}

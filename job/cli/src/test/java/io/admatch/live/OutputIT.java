package io.admatch.live;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.pipeline.internal.live.LiveJob;
import io.admatch.replay.internal.LocalFlink;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.ReportedMetrics;
import io.admatch.rig.Running;
import io.admatch.rig.Sample;
import io.admatch.testing.Example;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Output that is too large for a record, or whose transaction the broker has given up on. */
@Tag("extended")
class OutputIT {
  @TempDir Path folder;
  private List<String> notes;

  /** Of the job that was started last. */
  private ReportedMetrics metrics;

  private static List<TransactionState> transactions(Deployment deployment) throws Exception {
    try (Admin admin = deployment.kafka.admin()) {
      return admin.listTransactions().all().get().stream().map(TransactionListing::state).toList();
    }
  }

  private static List<String> record(Deployment deployment, String topic, String... flags) {
    return Ran.admatch(
            "record", deployment.topicFlags(), "--topic", topic, "--out=-", List.of(flags))
        .succeeded()
        .out()
        .lines()
        .toList();
  }

  @Test
  void aLostCommitIsCountedAndItsRecordsCanBeRecovered() throws Exception {
    try (LocalBroker broker =
        new LocalBroker(
            0,
            folder.resolve("kafka"),
            Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "100"))) {
      Deployment deployment = new Deployment(broker.access(), "");
      deployment.feed(Example.impressions());
      JobClient client = start(deployment, "5s", null);
      assertThat(notes).singleElement().asString().contains("can lose output");
      Deployment.eventually(
          () -> transactions(deployment),
          states -> states.contains(TransactionState.COMPLETE_ABORT));
      String savepoint = stop(client);

      assertThat(metrics.sum("lostCommits")).isOne();
      assertThat(record(deployment, "decisions")).isEmpty();
      assertThat(record(deployment, "decisions", "--uncommitted"))
          .hasSameSizeAs(Example.expectedDecisions());

      stop(start(deployment, "15m", savepoint));
      assertThat(metrics.sum("lostCommits")).as("restored with a longer timeout").isOne();
    }
  }

  @Test
  @Tag("slow")
  void aStartLongAfterACleanStopReportsNoLoss() throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    deployment.feed(Example.impressions());
    JobClient client = start(deployment, "15m", null);
    Deployment.eventually(
        () -> record(deployment, deployment.topics.decisions(), "--uncommitted"),
        lines -> lines.size() == Example.expectedDecisions().size());
    long timedOutAt = System.currentTimeMillis() + 1000;
    String savepoint = stop(client);
    Deployment.eventually(System::currentTimeMillis, now -> now > timedOutAt);

    stop(start(deployment, "1s", savepoint));
    assertThat(metrics.sum("lostCommits")).isZero();
    assertThat(deployment.decisions()).hasSameSizeAs(Example.expectedDecisions());
  }

  /** Runs a job in which no checkpoint comes before the test's savepoint, as if they were slow. */
  private JobClient start(Deployment deployment, String transactionTimeout, String savepoint)
      throws Exception {
    Configuration settings =
        LocalFlink.defaults()
            .set(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, Duration.ofHours(1));
    metrics = new ReportedMetrics(settings);
    if (savepoint != null) {
      settings.set(StateRecoveryOptions.SAVEPOINT_PATH, savepoint);
    }
    LiveJob job =
        new LiveJob(
            Ran.liveOptions(
                deployment.jobFlags(folder),
                "--transaction-timeout=" + transactionTimeout,
                "--window=1d",
                "--advertisers",
                Example.copy("advertisers.csv", Files.createTempDirectory(folder, "job"))),
            settings);
    notes = job.notes();
    settings.addAll(job.settings());
    StreamExecutionEnvironment env = LocalFlink.environment(settings);
    job.build(env, true);
    return env.executeAsync();
  }

  /** Returns the savepoint, which Flink refuses to take until every task runs. */
  private String stop(JobClient client) {
    return await()
        .atMost(Child.PATIENCE)
        .ignoreExceptionsInstanceOf(ExecutionException.class)
        .until(
            () ->
                client
                    .stopWithSavepoint(false, "file:" + folder, SavepointFormatType.CANONICAL)
                    .get(),
            savepoint -> true);
  }

  @Test
  void aSavepointOutlivesItsTransactionalIdsAndTakesAnotherDelivery() throws Exception {
    try (LocalBroker broker =
        new LocalBroker(
            0,
            folder.resolve("kafka"),
            Map.of(
                "transactional.id.expiration.ms",
                "8000",
                "transaction.remove.expired.transaction.cleanup.interval.ms",
                "200"))) {
      Sample sample = new Sample(folder, 900);
      Deployment deployment = new Deployment(broker.access(), "");
      List<String> flags =
          Ran.flatten(
              deployment.topicFlags(),
              "--seed=1",
              "--advertisers",
              sample.advertisersFile,
              "--checkpoint-dir",
              folder.resolve("state"),
              "--checkpoint-interval=4m");
      for (int part = 0; part < 3; part++) {
        deployment.feed(sample.part(part, 3));
        int fed = 300 * (part + 1);
        Running job =
            new Running(flags, part == 2 ? "--delivery=at-least-once" : "--delivery=exactly-once");
        try (job) {
          Deployment.eventually(
              () -> record(deployment, "decisions", "--uncommitted"),
              lines -> lines.stream().filter(line -> !line.contains("DISPOSE")).count() >= fed);
        }
        if (part == 0) {
          Deployment.eventually(() -> transactions(deployment), List::isEmpty);
        }
      }
      assertThat(Sample.bySegment(deployment.decisions())).isEqualTo(sample.replayed("doubling"));
    }
  }

  @Test
  void theWholeBillOfAHundredThousandAdvertisersReachesTheTopic() throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    Path roster =
        Files.writeString(
            folder.resolve("ads.csv"),
            IntStream.range(0, 100_000)
                .mapToObj(n -> "sports,advertiser-" + n + ",1,1")
                .collect(joining("\n", "segment,advertiser,value_per_click,capacity\n", "")));
    deployment.feed(Example.impressions());
    Ran.admatch(
            "run",
            deployment.jobFlags(folder),
            "--advertisers",
            roster,
            "--output-format=json",
            "--window=1d",
            "--until-end")
        .succeeded();

    ObjectMapper json = new ObjectMapper();
    List<JsonNode> parts = new ArrayList<>();
    for (byte[] value : deployment.committed(deployment.topics.metrics(), bytes -> bytes)) {
      parts.add(json.readTree(value));
    }
    parts.removeIf(part -> part.get("scope").asText().equals("WINDOW"));
    JsonNode last = parts.get(parts.size() - 1);
    assertThat(parts.subList(0, parts.size() - 1))
        .isNotEmpty()
        .allMatch(
            part -> part.get("impressions").asLong() == 0 && part.get("value").asDouble() == 0);
    assertThat(last.get("impressions").asLong()).isEqualTo(12);
    List<JsonNode> bills =
        parts.stream().flatMap(part -> part.get("advertisers").valueStream()).toList();
    assertThat(bills.stream().map(bill -> bill.get("advertiser")).distinct().count())
        .isEqualTo(bills.size())
        .isEqualTo(100_000);
    assertThat(bills.stream().mapToDouble(bill -> bill.get("value").asDouble()).sum())
        .isCloseTo(last.get("value").asDouble(), within(1e-12));
  }
}

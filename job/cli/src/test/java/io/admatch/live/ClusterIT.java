package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.rig.Child;
import io.admatch.rig.Cluster;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import io.admatch.schema.PassReason;
import io.admatch.schema.Scope;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The built jar on a real Flink distribution, against a broker that requires SASL. */
@Tag("extended")
class ClusterIT {
  private static final String PASSWORD = "c0rrect-h0rse-battery";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required";
  private static final Map<String, String> CLIENT =
      Map.of(
          "security.protocol", "SASL_PLAINTEXT",
          "sasl.mechanism", "PLAIN",
          "sasl.jaas.config", LOGIN + " username=\"job\" password=\"" + PASSWORD + "\";");

  @TempDir static Path brokerFolder;
  private static LocalBroker broker;
  private static Path properties;

  @TempDir Path folder;

  @BeforeAll
  static void startBroker() throws Exception {
    String users =
        " username=\"job\" password=\"%s\" user_job=\"%s\";".formatted(PASSWORD, PASSWORD);
    broker =
        new LocalBroker(
            0,
            brokerFolder.resolve("kafka"),
            Map.of(
                "listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "listener.name.client.plain.sasl.jaas.config", LOGIN + users));
    properties =
        Files.write(
            brokerFolder.resolve("kafka.properties"),
            CLIENT.entrySet().stream().map(Object::toString).toList());
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private static Deployment deployment(String prefix) {
    return new Deployment(new KafkaAccess(broker.address(), CLIENT), prefix);
  }

  @Test
  void survivesAKilledTaskManagerAndThenARescaleOntoRocksDb() throws Exception {
    Sample sample = new Sample(folder, 12_000);
    Deployment deployment = deployment("session.");
    deployment.publish(sample.traffic.roster());
    List<String> job =
        Ran.flatten(
            Cluster.JAR,
            deployment.topicFlags(),
            "--kafka-properties=" + properties,
            "--checkpoint-dir=" + folder.resolve("checkpoints"),
            // Long enough for the kill to find a transaction open, and for no pause to close a day.
            List.of("--checkpoint-interval=2s", "--allowed-lateness=1h"),
            List.of("--seed=1", "--policy=adaptive"));
    try (Cluster cluster = new Cluster(folder)) {
      cluster.startSession();
      Child taskManager = cluster.startTaskManager();
      String id = cluster.submit("-p", 2, job);
      deployment.feed(sample.part(0, 5));
      deployment.awaitDecided(sample.impressions.size() / 5);

      var rest = deployment.feedToMidStream(sample.part(1, 5));
      taskManager.kill();
      deployment.feed(rest);
      cluster.startTaskManager();
      deployment.feed(sample.part(2, 5));
      deployment.awaitDecided(sample.impressions.size() * 3 / 5);
      assertThat(cluster.get("/jobs/" + id + "/checkpoints")).containsPattern("\"restored\":[1-9]");

      deployment.feed(sample.part(3, 5));
      String savepoint =
          cluster.flink("stop", "-p", "file:" + folder, id).awaitOutput("completed. Path: (\\S+)");
      deployment.feed(sample.part(4, 5));
      String next =
          cluster.submit("-s", savepoint, job, "--parallelism=3", "--state-backend=rocksdb");

      assertThat(Sample.bySegment(deployment.awaitDecided(sample.impressions.size())))
          .isEqualTo(sample.replayed("adaptive"));
      assertThat(cluster.get("/jobs/" + next + "/checkpoints/config")).contains("RocksDB");
      assertThat(cluster.get("/jobs/" + next + "/config")).contains("\"job-parallelism\":3");
      assertThat(cluster.logs()).contains("sasl.jaas.config").doesNotContain(PASSWORD);
      assertNoPasswordInRest(cluster, id);
      assertNoPasswordInRest(cluster, next);
    }
  }

  @Test
  @Tag("slow")
  void theJarRunsWithoutArgumentsOrFilesAndShowsNoSecret() throws Exception {
    Sample sample = new Sample(folder, 2000);
    Deployment deployment = deployment("managed.");
    deployment.publish(sample.traffic.roster());
    deployment.feed(sample.impressions);
    Map<String, String> flink = new HashMap<>();
    deployment.jobFlags(folder).stream()
        .map(flag -> flag.split("=", 2))
        .forEach(flag -> flink.put("admatch." + flag[0].substring(2), flag[1]));
    flink.put("admatch.policy", "greedy");
    flink.put("admatch.secrets.security.protocol", CLIENT.get("security.protocol"));
    flink.put("admatch.secrets.sasl.mechanism", CLIENT.get("sasl.mechanism"));
    // Flink would not hide this key's value for the property's own name.
    flink.put("admatch.secrets.basic.auth.user.info", "job:" + PASSWORD);

    try (Cluster cluster = new Cluster(folder, Cluster.OWN_VERSION, flink)) {
      cluster.variables.put("ADMATCH_POLICY", "adaptive");
      cluster.variables.put("ADMATCH_SECRETS_SASL_JAAS_CONFIG", CLIENT.get("sasl.jaas.config"));
      String id =
          cluster.startApplication(List.of()).awaitOutput("Submitting Job with JobId=(\\w+)");
      cluster.startTaskManager();

      assertThat(Sample.bySegment(deployment.awaitDecided(sample.impressions.size())))
          .isEqualTo(sample.replayed("adaptive"));
      assertThat(cluster.logs())
          .contains("admatch.secrets.basic.auth.user.info")
          .doesNotContain(PASSWORD);
      assertNoPasswordInRest(cluster, id);
    }
  }

  @Test
  @Tag("slow")
  void aDrainedSavepointTakesAnotherPeriod() throws Exception {
    Sample sample = new Sample(folder, 2000);
    Deployment deployment = deployment("drain.");
    deployment.publish(sample.traffic.roster());
    List<String> job =
        Ran.flatten(Cluster.JAR, deployment.jobFlags(folder), "--kafka-properties=" + properties);

    try (Cluster cluster = new Cluster(folder)) {
      cluster.startSession();
      cluster.startTaskManager();
      String id = cluster.submit(job);
      deployment.feed(sample.impressions.subList(0, 900));
      deployment.awaitDecided(900);
      String savepoint =
          cluster
              .flink("stop", "--drain", "-p", "file:" + folder, id)
              .awaitOutput("completed. Path: (\\S+)");
      assertThat(deployment.metrics(Scope.PERIOD)).hasSize(7);

      deployment.feed(sample.impressions.subList(900, 2000));
      cluster.submit("-s", savepoint, job, "--period=1h");

      // The rest of the first day is late, and all of the second is decided.
      assertThat(deployment.awaitDecided(2000))
          .filteredOn(decision -> decision.getReason() == PassReason.LATE)
          .hasSize(100);
    }
  }

  @Test
  @Tag("slow")
  void forStTakesOnlyANativeSavepoint() throws Exception {
    Sample sample = new Sample(folder, 1000);
    Deployment deployment = deployment("forst.");
    deployment.publish(sample.traffic.roster());
    List<String> job =
        Ran.flatten(
            Cluster.JAR,
            deployment.jobFlags(folder),
            List.of("--kafka-properties=" + properties, "--allowed-lateness=1h"));

    try (Cluster cluster =
        new Cluster(folder, Cluster.OWN_VERSION, Map.of("state.backend.type", "forst"))) {
      cluster.startSession();
      cluster.startTaskManager();
      String id = cluster.submit(job);
      deployment.feed(sample.part(0, 4));
      deployment.awaitDecided(250);
      assertThat(cluster.flink("savepoint", id, "file:" + folder).finish().status()).isNotZero();
      cluster.awaitTasksRunning(id);
      String savepoint =
          cluster
              .flink("stop", "--type", "native", "-p", "file:" + folder, id)
              .awaitOutput("completed. Path: (\\S+)");
      deployment.feed(sample.impressions.subList(250, 1000));
      cluster.submit("-s", savepoint, job);

      assertThat(Sample.bySegment(deployment.awaitDecided(1000)))
          .isEqualTo(sample.replayed("doubling"));
    }
  }

  @Test
  @Tag("slow")
  void runsInApplicationMode() throws Exception {
    Sample sample = new Sample(folder, 1000);
    Deployment deployment = deployment("application.");
    List<String> secure = Ran.flatten(deployment.topicFlags(), "--kafka-properties=" + properties);
    Ran.admatch(
            "feed",
            secure,
            "--advertisers",
            sample.advertisersFile,
            "--impressions",
            sample.impressionsFile)
        .succeeded();
    try (Cluster cluster = new Cluster(folder)) {
      Child jobManager =
          cluster.startApplication(
              Ran.flatten(
                  deployment.jobFlags(folder), "--kafka-properties=" + properties, "--until-end"));
      cluster.startTaskManager();
      jobManager.finish().succeeded();

      assertThat(Sample.bySegment(deployment.decisions())).isEqualTo(sample.replayed("doubling"));
      assertThat(
              Ran.admatch("record", secure, "--topic", deployment.topics.metrics(), "--out=-")
                  .out()
                  .lines())
          .filteredOn(line -> line.contains("PERIOD"))
          .hasSize(14);
      assertThat(cluster.logs()).doesNotContain(PASSWORD);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "password=\"wr0ng-pass\";, 1, refused the connection",
    "password=wr0ng wr0ng-pass;, 2, sasl.jaas.config is missing or not valid"
  })
  void badCredentialsAreNamedButNotShown(String ending, int status, String message)
      throws Exception {
    Path file = folder.resolve("kafka.properties");
    Files.writeString(file, Files.readString(properties).replaceAll("password=.*", ending));
    Ran ran =
        Ran.admatch(
            "record",
            "--bootstrap-servers",
            broker.address(),
            "--kafka-properties",
            file,
            "--topic=metrics",
            "--out=-",
            "--verbose");
    assertThat(ran.status()).isEqualTo(status);
    assertThat(ran.err()).contains(message).doesNotContain("wr0ng");
  }

  private static void assertNoPasswordInRest(Cluster cluster, String id) throws Exception {
    List<String> paths =
        new ArrayList<>(List.of("/jobmanager/config", "/jobmanager/environment", "/taskmanagers"));
    Stream.of(
            "",
            "/config",
            "/plan",
            "/exceptions",
            "/accumulators",
            "/jobmanager/config",
            "/checkpoints/config")
        .forEach(path -> paths.add("/jobs/" + id + path));
    for (String path : paths) {
      assertThat(cluster.get(path))
          .as(path)
          .doesNotStartWith("{\"errors\"")
          .doesNotContain(PASSWORD);
    }
  }
}

package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.admatch.cli.internal.analysis.DemoBook;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Cluster;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import io.admatch.rig.ZooKeeper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The cluster jar on real Flink distributions, with the JobManager dying at bad moments. */
@Tag("slow")
class FailoverIT {
  @TempDir Path folder;

  /** The compose stack's settings, with this test's folder and ZooKeeper in place of its own. */
  private Map<String, String> composeSettings(ZooKeeper zooKeeper) throws IOException {
    YAMLMapper yaml = new YAMLMapper();
    String properties =
        yaml.readTree(Build.ROOT.resolve("docker/compose.yaml").toFile())
            .at("/x-flink/environment/FLINK_PROPERTIES")
            .asText()
            .replace("/flink-data", folder.toString())
            .replace("zookeeper:2181", zooKeeper.address());
    Map<String, String> settings = new HashMap<>();
    yaml.readTree(properties).forEachEntry((name, value) -> settings.put(name, value.asText()));
    settings.remove("jobmanager.rpc.address");
    return settings;
  }

  @ParameterizedTest
  @ValueSource(strings = {"2.2", "2.3"})
  void theDemosBookGetsItsReplaysInvoiceThroughAFailoverInAnOutageAndARestartOfAll(String version)
      throws Exception {
    try (OutputFolder files = new OutputFolder(folder, TrafficFiles.NAMES, false)) {
      TrafficFiles.write(files, "", DemoBook.roster(), DemoBook.impressions());
      files.commit();
    }
    List<Input.Impression> impressions = DemoBook.impressions().toList();
    int third = impressions.size() / 3;
    List<String> market = List.of("--policy=planned", "--seed=1", "--window=1h");
    int port = Cluster.freePort();
    List<Object> broker = List.of("broker", "--port", port, "--dir=kafka");

    try (ZooKeeper zooKeeper = new ZooKeeper(folder);
        Cluster cluster = new Cluster(folder, version, composeSettings(zooKeeper));
        Child firstBroker = Child.admatch(folder, broker)) {
      firstBroker.awaitOutput("ready");
      Deployment deployment = new Deployment(new KafkaAccess("127.0.0.1:" + port, Map.of()), "");
      deployment.publish(DemoBook.roster());
      List<String> job = Ran.flatten(deployment.topicFlags(), market, "--allowed-lateness=1h");
      Child jobManager = cluster.startApplication(job);
      Child taskManager = cluster.startTaskManager();
      deployment.feed(impressions.subList(0, third));
      deployment.awaitDecided(third);

      var rest = deployment.feedToMidStream(impressions.subList(third, 2 * third));
      jobManager.kill();
      firstBroker.stop().succeeded();
      jobManager = cluster.startApplication(job);
      jobManager.awaitOutput("Waiting for Kafka");
      try (Child secondBroker = Child.admatch(folder, broker)) {
        secondBroker.awaitOutput("ready");
        deployment.feed(rest);
        deployment.awaitDecided(2 * third);

        // As docker compose stop and start do.
        jobManager.stop();
        taskManager.stop();
        zooKeeper.close();
        deployment.feed(impressions.subList(2 * third, impressions.size()));
        zooKeeper.start();
        jobManager = cluster.startApplication(job);
        cluster.startTaskManager();
        deployment.awaitDecided(impressions.size());

        String id = jobManager.awaitOutput("Completed checkpoint \\d+ for job (\\w+)");
        cluster.flink("stop", "--drain", id).finish();
        jobManager.finish().succeeded();
        Ran.admatch("report", deployment.topicFlags(), "--strict", "--out", folder.resolve("live"))
            .succeeded();
      }
      assertThat(cluster.logs()).doesNotContain("A lost commit");
    }

    Ran.admatch(
            "replay",
            market,
            List.of("--advertisers", folder.resolve("advertisers.csv")),
            List.of("--impressions", folder.resolve("impressions.csv")),
            List.of("--out", folder.resolve("replayed")))
        .succeeded();
    for (String name : List.of("invoice.csv", "bill.csv")) {
      assertThat(folder.resolve("live").resolve(name))
          .hasSameTextualContentAs(folder.resolve("replayed").resolve(name));
    }
  }

  /**
   * Has three quarters of the sample decided. The tasks take their part of a checkpoint that never
   * completes, and go on with the transactional ids that the checkpoint before it names.
   */
  private void decideIntoAFailedCheckpoint(
      Sample sample, Deployment deployment, Cluster cluster, Child jobManager, String id)
      throws Exception {
    cluster.awaitTasksRunning(id);
    deployment.feed(sample.part(0, 4));
    deployment.awaitDecidedEarly(1500);
    cluster.triggerCheckpoint(id);
    deployment.awaitDecided(1500);
    deployment.feed(sample.part(1, 4));
    deployment.awaitDecidedEarly(3000);

    // With a folder in the place of its metadata, the second checkpoint fails at its last step.
    Path metadata = folder.resolve("state").resolve(id).resolve("chk-2/_metadata");
    Files.createDirectories(metadata.resolve("in the way"));
    cluster.triggerCheckpoint(id);
    jobManager.awaitOutput("Failed to trigger or complete checkpoint 2");
    FileUtils.deleteDirectory(metadata.toFile());
    deployment.feed(sample.part(2, 4));
    deployment.awaitDecidedEarly(4500);
  }

  @Test
  void losingATaskManagerInReactiveModeHidesNoOutput() throws Exception {
    Sample sample = new Sample(folder, 6000);
    Deployment deployment = Deployment.onSharedBroker();
    deployment.publish(sample.traffic.roster());
    Map<String, String> reactive =
        Map.of(
            "scheduler-mode", "reactive",
            "taskmanager.numberOfTaskSlots", "2",
            // The job starts once both TaskManagers have come, and not again in between.
            "jobmanager.adaptive-scheduler.submission.resource-stabilization-timeout", "20 s",
            "execution.checkpointing.min-pause", "10 min",
            "execution.checkpointing.tolerable-failed-checkpoints", "1");

    try (Cluster cluster = new Cluster(folder, Cluster.OWN_VERSION, reactive)) {
      List<Child> taskManagers = List.of(cluster.startTaskManager(), cluster.startTaskManager());
      Child jobManager =
          cluster.startApplication(
              Ran.flatten(
                  deployment.topicFlags(),
                  List.of(
                      "--checkpoint-dir=" + folder.resolve("state"), "--checkpoint-interval=10m"),
                  List.of("--seed=1", "--allowed-lateness=1h")));
      String id = jobManager.awaitOutput("Job (\\w+) is submitted");
      jobManager.awaitOutput("\\(4/4\\) .* to RUNNING");
      decideIntoAFailedCheckpoint(sample, deployment, cluster, jobManager, id);

      taskManagers.get(1).kill();
      jobManager.awaitOutput("\\(2/2\\) .* to RUNNING");
      deployment.feed(sample.part(3, 4));

      Deployment.eventually(
          () -> {
            cluster.triggerCheckpoint(id);
            return Sample.bySegment(deployment.decisions());
          },
          sample.replayed("doubling")::equals);
    }
  }

  @Test
  void aCrashInACheckpointAndARestoreAtALowerParallelismHideNoOutput() throws Exception {
    Sample sample = new Sample(folder, 6000);
    Deployment deployment = Deployment.onSharedBroker();
    deployment.publish(sample.traffic.roster());
    Path state = folder.resolve("state");
    List<String> job =
        Ran.flatten(
            Cluster.JAR,
            deployment.topicFlags(),
            "--checkpoint-dir=" + state,
            List.of("--seed=1", "--allowed-lateness=1h"));

    try (Cluster cluster = new Cluster(folder)) {
      Child jobManager = cluster.startSession();
      Child taskManager = cluster.startTaskManager();
      String id =
          cluster.submit(
              "-Dexecution.checkpointing.min-pause=10m",
              "-Dexecution.checkpointing.tolerable-failed-checkpoints=1",
              List.of("-p", 4),
              job,
              "--checkpoint-interval=10m");
      decideIntoAFailedCheckpoint(sample, deployment, cluster, jobManager, id);
      jobManager.kill();
      taskManager.kill();

      cluster.startSession();
      cluster.startTaskManager();
      cluster.submit(
          "-p", 2, "-s", Cluster.newestCheckpoint(state), job, "--checkpoint-interval=1s");
      deployment.feed(sample.part(3, 4));

      assertThat(Sample.bySegment(deployment.awaitDecided(6000)))
          .isEqualTo(sample.replayed("doubling"));
      assertThat(cluster.logs()).contains("which a failed attempt left open");
    }
  }
}

package io.admatch.live;

import static java.util.function.Predicate.not;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.formats.internal.events.Input;
import io.admatch.rig.Brokers;
import io.admatch.rig.Child;
import io.admatch.rig.Cluster;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import io.admatch.schema.Decision;
import io.admatch.schema.Scope;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The cluster jar on three brokers, with one process after another killed in mid-stream. */
@Tag("slow")
class ChaosIT {
  private static final int KILLS = 15;
  private static final int PART = 500;

  @TempDir Path folder;

  /** No seed is given, so each submission of the job draws another. */
  @ParameterizedTest
  @CsvSource({"planned, 1", "doubling, 2"})
  void earlyAndCommittedDecisionsAreThoseOfAnUndisturbedReplay(String policy, int plan)
      throws Exception {
    Random random = new Random(plan);
    Sample sample = new Sample(folder, KILLS * PART, GeneratedTraffic.Kind.TARGETED);
    try (Brokers brokers = new Brokers(folder);
        Cluster cluster = new Cluster(folder)) {
      brokers.awaitHealthy();
      Deployment deployment = new Deployment(brokers.access(), "");
      deployment.publish(sample.traffic.roster());
      List<String> job =
          Ran.flatten(
              "-Drestart-strategy.type=fixed-delay",
              "-Drestart-strategy.fixed-delay.attempts=1000",
              Cluster.JAR,
              deployment.topicFlags(),
              "--checkpoint-dir=" + folder.resolve("state"),
              List.of(
                  "--checkpoint-interval=1s",
                  "--parallelism=2",
                  "--policy=" + policy,
                  "--deduplicate=6h",
                  "--allowed-lateness=6h"));
      Child jobManager = cluster.startSession();
      Child taskManager = cluster.startTaskManager();
      cluster.submit(job);
      int repeats = 0;
      for (int kill = 0; kill < KILLS; kill++) {
        List<Input.Impression> traffic = new ArrayList<>(sample.part(kill, KILLS));
        for (int i = 0; i < 20; i++, repeats++) {
          int at = random.nextInt(traffic.size());
          traffic.add(Math.min(traffic.size(), at + 1 + random.nextInt(30)), traffic.get(at));
        }
        deployment.feed(traffic.subList(0, 100));
        deployment.awaitDecided(kill * PART + 1);
        List<Input.Impression> rest =
            deployment.feedToMidStream(traffic.subList(100, traffic.size()));
        switch ((kill + plan) % 3) {
          case 0 -> {
            taskManager.kill();
            taskManager = cluster.startTaskManager();
          }
          case 1 -> {
            // With no high availability here, an operator starts the job again from its last
            // checkpoint.
            jobManager.kill();
            jobManager = cluster.startSession();
            cluster.submit("-s", Cluster.newestCheckpoint(folder.resolve("state")), job);
          }
          default -> {
            int node = random.nextInt(3);
            brokers.kill(node);
            brokers.start(node);
          }
        }
        deployment.feed(rest);
        brokers.awaitHealthy();
      }
      List<Decision> committed = deployment.awaitDecided(KILLS * PART);
      long seed = deployment.metrics(Scope.WINDOW).get(0).getSeed();
      assertThat(Sample.bySegment(committed)).isEqualTo(sample.replayed(policy, seed));
      List<Decision> early = deployment.earlyDecisions();
      assertThat(early).as("some were aborted").hasSizeGreaterThan(committed.size());
      assertThat(early).filteredOn(not(new HashSet<>(committed)::contains)).isEmpty();
      int expected = repeats;
      assertThat(Deployment.eventually(deployment::rejections, all -> all.size() >= expected))
          .hasSize(expected)
          .allMatch(rejection -> rejection.getReason().equals("DUPLICATE"));
      assertThat(cluster.logs()).doesNotContain("A lost commit");
    }
  }
}

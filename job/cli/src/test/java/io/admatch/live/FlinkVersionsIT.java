package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Cluster;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The jar on earlier versions of Flink, whose clusters have their own Kafka connector in lib. */
@Tag("slow")
class FlinkVersionsIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"2.1, 4.0.1-2.0", "1.20, 3.4.0-1.20"})
  void theJobEqualsItsReplayThroughASavepointAndARescale(String version, String connector)
      throws Exception {
    Sample sample = new Sample(folder, 2000);
    Deployment deployment = Deployment.onSharedBroker();
    deployment.publish(sample.traffic.roster());
    List<String> job =
        Ran.flatten(Cluster.JAR, deployment.jobFlags(folder), "--allowed-lateness=1h");

    try (Cluster cluster = new Cluster(folder, version, Map.of())) {
      Child.of(
              folder,
              Build.tool("mvn"),
              "--batch-mode",
              "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy",
              "-Dartifact=org.apache.flink:flink-connector-kafka:" + connector,
              "-DoutputDirectory=" + cluster.lib())
          .finish()
          .succeeded();
      cluster.startSession();
      cluster.startTaskManager();
      String id = cluster.submit(job);
      deployment.feed(sample.part(0, 3));
      deployment.awaitDecided(sample.part(0, 3).size());
      String savepoint =
          cluster.flink("stop", "-p", "file:" + folder, id).awaitOutput("completed. Path: (\\S+)");
      deployment.feed(sample.part(1, 3));
      deployment.feed(sample.part(2, 3));

      assertThat(cluster.flink("run", "-d", job).finish().err()).contains("--decide-again");
      cluster.submit("-s", savepoint, job, "--parallelism=2");

      assertThat(Sample.bySegment(deployment.awaitDecided(2000)))
          .isEqualTo(sample.replayed("doubling"));
      assertThat(cluster.logs()).doesNotContain("has not been tested on Flink");
    }
  }
}

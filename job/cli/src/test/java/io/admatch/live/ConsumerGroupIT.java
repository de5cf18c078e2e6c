package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.ReportedMetrics;
import io.admatch.rig.Sample;
import io.admatch.rig.Submitted;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The offsets that the job commits for lag monitors. */
@Tag("extended")
class ConsumerGroupIT {
  @TempDir Path folder;
  private Sample sample;
  private Deployment deployment;
  private List<String> flags;

  @BeforeEach
  void feed() throws Exception {
    sample = new Sample(folder, 1000);
    deployment = Deployment.onSharedBroker();
    deployment.feed(sample.part(0, 10));
    flags = Ran.flatten(deployment.jobFlags(folder), "--advertisers", sample.advertisersFile);
  }

  @Test
  void theConnectorsMetricsCountTheCommits() throws Exception {
    Configuration flink = new Configuration();
    ReportedMetrics metrics = new ReportedMetrics(flink);

    try (Submitted job = new Submitted(flink, folder.resolve("state"), flags)) {
      Deployment.eventually(
          () -> {
            // The connector commits between two polls, and a record ends a poll.
            deployment.feed(sample.impressions.subList(100, 101));
            return metrics.sum("commitsSucceeded");
          },
          commits -> commits > 0);

      job.checkAlive();
    }
  }

  @Test
  void theConnectorsPropertyTurnsTheCommitsOff() throws Exception {
    Path properties =
        Files.writeString(folder.resolve("kafka.properties"), "commit.offsets.on.checkpoint=false");
    String group = deployment.topics.impressions() + ".group";

    Ran.admatch("run", flags, "--kafka-properties", properties, "--group", group, "--until-end")
        .succeeded();

    assertThat(deployment.decisions()).isNotEmpty();
    try (Admin admin = deployment.kafka.admin()) {
      assertThat(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get())
          .isEmpty();
    }
  }
}

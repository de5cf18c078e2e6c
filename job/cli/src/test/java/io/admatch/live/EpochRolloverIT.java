package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.ReportedMetrics;
import io.admatch.rig.Sample;
import io.admatch.rig.Submitted;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A transactional id's epoch has 15 bits, which the job uses up in about two days. The broker then
 * gives the id another producer id, and refuses to repeat the last commit under the old one
 * (FLINK-40689).
 */
@Tag("slow")
class EpochRolloverIT {
  private static final int LAST_EPOCH = Short.MAX_VALUE - 1;

  @TempDir Path folder;

  @Test
  void aCheckpointWhoseCommitUsedUpTheEpochsRestoresWithoutLossOrAlarm() throws Exception {
    Sample sample = new Sample(folder, 400);
    Deployment deployment = Deployment.onSharedBroker();
    deployment.publish(sample.traffic.roster());
    deployment.feed(sample.part(0, 2));
    String prefix = deployment.topics.decisions();
    String id = prefix + ":decisions-0-0";
    List<String> flags = Ran.flatten(deployment.jobFlags(folder), "--transactional-prefix", prefix);
    Path state = folder.resolve("state");

    try (Admin admin = deployment.kafka.admin()) {
      int epoch;
      do {
        epoch = admin.fenceProducers(List.of(id)).epochId(id).get();
      } while (epoch < LAST_EPOCH - 1);

      Configuration onlySavepoints =
          new Configuration()
              .set(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, Duration.ofHours(1));
      TransactionDescription saved;
      try (Submitted job = new Submitted(onlySavepoints, state, flags)) {
        deployment.awaitDecidedEarly(200);
        saved = describe(id, admin);
        job.stop();
      }
      assertThat(saved.producerEpoch()).isEqualTo(LAST_EPOCH);
      Deployment.eventually(
          () -> describe(id, admin), now -> now.producerId() != saved.producerId());
    }

    deployment.feed(sample.part(1, 2));
    Configuration flink = new Configuration();
    ReportedMetrics metrics = new ReportedMetrics(flink);
    try (Submitted job = new Submitted(flink, state, flags)) {
      assertThat(Sample.bySegment(deployment.awaitDecided(400)))
          .isEqualTo(sample.replayed("doubling"));
      assertThat(metrics.sum("lostCommits") + metrics.sum("unconfirmedCommits")).isZero();
      assertThat(metrics.sum("numRestarts")).isZero();
      job.checkAlive();
    }
  }

  private static TransactionDescription describe(String id, Admin admin) throws Exception {
    return admin.describeTransactions(List.of(id)).description(id).get();
  }
}

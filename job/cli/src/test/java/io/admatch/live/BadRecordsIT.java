package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.live.LiveJob;
import io.admatch.replay.internal.LocalFlink;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import io.admatch.schema.Rejection;
import io.admatch.testing.Wire;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BadRecordsIT {
  @TempDir Path folder;

  @Test
  void aTenthOfTheRecordsBadCostsNothingElse() throws Exception {
    Sample sample = new Sample(folder, 4500);
    Deployment deployment = Deployment.onSharedBroker();
    long tomorrow = System.currentTimeMillis() + 86_400_000;
    byte[] large = new byte[1_040_000];
    new Random(1).nextBytes(large);
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    List<String> reasons = new ArrayList<>(List.of("UNDECODABLE"));
    for (Input.Impression good : sample.impressions) {
      byte[] bytes = Wire.avro(good);
      records.add(deployment.record(good, bytes));
      if (records.size() % 10 == 9) {
        int kind = reasons.size() % 5;
        byte[] bad =
            switch (kind) {
              case 0 -> Arrays.copyOf(bytes, bytes.length - 3);
              case 1 -> Arrays.copyOf(bytes, bytes.length + 3);
              case 2 -> new Wire().number(Integer.MAX_VALUE - 9).raw(bytes).bytes();
              case 3 -> null;
              default -> Wire.avro(new Input.Impression("x", good.segment(), tomorrow, 1));
            };
        records.add(deployment.record(good, bad));
        reasons.add(kind < 3 ? "UNDECODABLE" : kind == 3 ? "TOMBSTONE" : "FUTURE_TIMESTAMP");
      }
    }
    records.add(100, deployment.record(sample.impressions.get(0), large));
    deployment.send(records);

    // With no restart allowed, any failure ends the job and the test.
    Configuration settings =
        LocalFlink.defaults().set(RestartStrategyOptions.RESTART_STRATEGY, "none");
    List<String> flags =
        Ran.flatten(
            deployment.jobFlags(folder), "--advertisers", sample.advertisersFile, "--until-end");
    LiveJob job = new LiveJob(Ran.liveOptions(flags), settings);
    settings.addAll(job.settings());
    StreamExecutionEnvironment env = LocalFlink.environment(settings);
    job.build(env, true);
    env.execute();

    assertThat(Sample.bySegment(deployment.decisions())).isEqualTo(sample.replayed("doubling"));
    List<Rejection> rejections = deployment.rejections();
    assertThat(rejections).map(Rejection::getReason).containsExactlyInAnyOrderElementsOf(reasons);
    assertThat(rejections).map(r -> r.getPartition() + ":" + r.getOffset()).doesNotHaveDuplicates();
    assertThat(rejections)
        .filteredOn(rejection -> rejection.getOriginalSize() == large.length)
        .map(Rejection::getOriginal)
        .containsExactly(ByteBuffer.wrap(large, 0, 256 << 10));
  }

  @Test
  void aTransactionTimeoutAboveTheBrokersIsRefusedByName() throws Exception {
    Ran ran =
        Ran.admatch(
            "run", Deployment.onSharedBroker().jobFlags(folder), "--transaction-timeout=1h");
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err().lines())
        .containsExactly(
            "admatch: --transaction-timeout (1 h) is above the broker's transaction.max.timeout.ms (15 min)");
  }
}

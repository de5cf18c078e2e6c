package io.admatch.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.formats.internal.events.Input;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Running;
import io.admatch.rig.Sample;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.schema.Rejection;
import io.admatch.schema.Scope;
import io.admatch.testing.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class RosterIT {
  @TempDir Path folder;

  /** Withholds the roster until the job has fetched impressions, then lets it through slowly. */
  public static final class SlowRoster
      implements ConsumerInterceptor<byte[], byte[]>, ProducerInterceptor<byte[], byte[]> {
    static final CompletableFuture<Void> impressionsFetched = new CompletableFuture<>();

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
      if (hasTopic(records, "impressions")) {
        impressionsFetched.complete(null);
      }
      if (hasTopic(records, "advertisers")) {
        // The source reads both topics on one thread, which would wait for itself.
        if (!Thread.currentThread().getName().startsWith("Source Data Fetcher")) {
          impressionsFetched.join();
        }
        LockSupport.parkNanos(records.count() * Duration.ofMillis(100).toNanos());
      }
      return records;
    }

    private static boolean hasTopic(ConsumerRecords<?, ?> records, String name) {
      return records.partitions().stream().anyMatch(p -> p.topic().endsWith(name));
    }

    /** The properties file names one class for consumers and producers alike. */
    @Override
    public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
      return record;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @Test
  void noImpressionIsDecidedBeforeASlowRosterIsLoaded() throws Exception {
    Sample sample = new Sample(folder, 2000);
    Deployment deployment = Deployment.onSharedBroker();
    deployment.feed(sample.impressions);
    deployment.publish(sample.traffic.roster());
    Path slow =
        Files.writeString(
            folder.resolve("slow.properties"),
            "max.poll.records=5\ninterceptor.classes=" + SlowRoster.class.getName());
    Ran.admatch(
            "run",
            deployment.jobFlags(folder),
            "--kafka-properties",
            slow,
            "--parallelism=2",
            "--until-end")
        .succeeded();

    assertThat(SlowRoster.impressionsFetched).isDone();
    assertThat(Sample.bySegment(deployment.decisions())).isEqualTo(sample.replayed("doubling"));
  }

  @Test
  void eachKindOfUpdateReachesTheRunningJob() throws Exception {
    Deployment deployment = Deployment.onSharedBroker();
    publish(deployment, "s,bolt,1,1000,");
    Running job = new Running(deployment.jobFlags(folder));
    try (job) {
      awaitWinner(deployment, "bolt", 1);
      publish(deployment, "s,bolt,1,1000,\ns,acme,2,1000,");
      awaitWinner(deployment, "acme", 2);
      publish(deployment, "s,bolt,1,1000,\ns,acme,2,1000,true");
      awaitWinner(deployment, "bolt", 1);
      publish(deployment, "s,bolt,1,1000,\ns,acme,50,1000,false");
      awaitWinner(deployment, "acme", 2);

      byte[] negative =
          new Wire().text("s").text("acme").real(-1).number(1).raw(new byte[3]).bytes();
      deployment.send(
          List.of(
              new ProducerRecord<>(
                  deployment.topics.advertisers(), "s/acme".getBytes(UTF_8), negative)));
      assertThat(Deployment.eventually(deployment::rejections, all -> !all.isEmpty()))
          .map(Rejection::getDetail)
          .containsExactly("valuePerClick '-1.0' is not from 0 to 1e100");
      assertThat(decide(deployment).getAdvertiser()).isEqualTo("acme");

      publish(deployment, "s,bolt,1,1000,");
      awaitWinner(deployment, "bolt", 1);
    }
    Ran.admatch("run", deployment.jobFlags(folder), "--until-end").succeeded();
    Metrics period = deployment.metrics(Scope.PERIOD).get(0);
    assertThat(period.getRosterChanged()).isTrue();
    assertThat(period.getAdvertisers()).hasSize(2).allMatch(totals -> totals.getCredited() > 2);
    assertThat(deployment.rejections()).hasSize(1);
    assertThat(
            Ran.admatch(
                    "record",
                    deployment.topicFlags(),
                    "--topic",
                    deployment.topics.advertisers(),
                    "--out=-")
                .out())
        .contains("{\"advertiser\":\"acme\",\"removed\":true,\"segment\":\"s\",\"changed_at\":");
  }

  private void publish(Deployment deployment, String rows) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("ads.csv"),
            "segment,advertiser,value_per_click,capacity,paused\n" + rows);
    Ran.admatch("feed", deployment.topicFlags(), "--advertisers", file, "--remove-missing")
        .succeeded();
  }

  /** Two topics have no order between them, so an impression may yet overtake an update. */
  private static void awaitWinner(Deployment deployment, String advertiser, double value) {
    Decision won =
        Deployment.eventually(() -> decide(deployment), d -> advertiser.equals(d.getAdvertiser()));
    assertThat(won.getValue()).isEqualTo(value);
  }

  private static Decision decide(Deployment deployment) {
    int before = deployment.decisions().size();
    deployment.feed(List.of(new Input.Impression("i" + before, "s", GeneratedTraffic.START, 1)));
    return deployment.awaitDecided(before + 1).get(before);
  }
}

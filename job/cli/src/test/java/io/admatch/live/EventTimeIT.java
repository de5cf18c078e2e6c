package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.formats.internal.events.Input;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Running;
import io.admatch.rig.Sample;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.Metrics;
import io.admatch.schema.PassReason;
import io.admatch.schema.Scope;
import io.admatch.testing.Wire;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("extended")
class EventTimeIT {
  private static final long START = GeneratedTraffic.START;

  @TempDir Path folder;
  private Deployment deployment;
  private List<String> flags;

  @BeforeEach
  void deploy() throws Exception {
    deployment = Deployment.onSharedBroker();
    Path roster =
        Files.writeString(
            folder.resolve("ads.csv"), "segment,advertiser,value_per_click\nquiet,a,1\nbusy,a,1");
    flags =
        Ran.flatten(
            deployment.jobFlags(folder),
            "--advertisers",
            roster,
            "--parallelism=2",
            "--idle-timeout=500ms");
  }

  /** The busy segment never pauses for the idle timeout, and two partitions never get a record. */
  @Test
  void emptyPartitionsHoldNoWindowBack() throws Exception {
    deployment.feed(List.of(new Input.Impression("q", "quiet", START, 1)));
    AtomicLong millis = new AtomicLong();
    Running job = new Running(flags, "--window=1h");
    try (job) {
      List<Metrics> windows =
          Deployment.eventually(
              () -> {
                deployment.feed(
                    List.of(
                        new Input.Impression(
                            "b", "busy", START + 3_600_000 + millis.getAndIncrement(), 1)));
                return deployment.metrics(Scope.WINDOW);
              },
              all -> !all.isEmpty());
      assertThat(windows).map(Metrics::getSegment).containsExactly("quiet");
    }
  }

  /** The partition ends in a commit marker and an aborted record, which no reader ever sees. */
  @Test
  void aFullStopHoldsNothingBackEvenAfterARestart() throws Exception {
    Properties properties = deployment.kafka.producerProperties();
    properties.put("transactional.id", deployment.topics.impressions());
    Input.Impression last = new Input.Impression("q", "quiet", START + 86_400_000 - 1500, 1);
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(properties)) {
      producer.initTransactions();
      for (Runnable ending :
          List.<Runnable>of(producer::commitTransaction, producer::abortTransaction)) {
        producer.beginTransaction();
        producer.send(deployment.record(last, Wire.avro(last))).get();
        ending.run();
      }
    }
    Running first = new Running(flags, "--allowed-lateness=1h");
    try (first) {
      deployment.awaitDecided(1);
    }
    assertThat(deployment.metrics(Scope.PERIOD)).isEmpty();

    Running second = new Running(flags, "--allowed-lateness=1s");
    try (second) {
      assertThat(
              Deployment.eventually(() -> deployment.metrics(Scope.PERIOD), all -> !all.isEmpty()))
          .map(Metrics::getImpressions)
          .containsExactly(1L);
      assertThat(deployment.metrics(Scope.WINDOW)).hasSize(1);
      deployment.feed(List.of(last));
      assertThat(deployment.awaitDecided(2).get(1).getReason()).isEqualTo(PassReason.LATE);
    }
  }

  @Test
  void aBacklogThatArrivesOnePartitionAtATimeIsNotLate() throws Exception {
    Sample sample = new Sample(folder, 20_000);
    deployment.publish(sample.traffic.roster());
    deployment.feed(sample.impressions);
    Path smallFetches =
        Files.writeString(
            folder.resolve("kafka.properties"), "fetch.max.bytes=1\nmax.poll.records=20");
    Running job =
        new Running(
            deployment.jobFlags(folder),
            "--kafka-properties",
            smallFetches,
            "--idle-timeout=1ms",
            "--allowed-lateness=0",
            "--delivery=at-least-once");
    try (job) {
      assertThat(Sample.bySegment(deployment.awaitDecided(20_000)))
          .isEqualTo(sample.replayed("doubling"));
    }
  }

  @Test
  void anOpenUpstreamTransactionHoldsTimeBack() throws Exception {
    Properties properties = deployment.kafka.producerProperties();
    properties.put("transactional.id", deployment.topics.impressions());
    Input.Impression held = new Input.Impression("q", "quiet", START, 1);
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(properties)) {
      producer.initTransactions();
      producer.beginTransaction();
      producer
          .send(new ProducerRecord<>(deployment.topics.impressions(), 0, null, Wire.avro(held)))
          .get();
      Running job = new Running(flags, "--allowed-lateness=0");
      try (job) {
        // Each round takes a checkpoint, so together they are several idle timeouts.
        for (int round = 1; round <= 8; round++) {
          deployment.send(
              Collections.nCopies(
                  20,
                  new ProducerRecord<>(
                      deployment.topics.impressions(),
                      1,
                      null,
                      Wire.avro(
                          new Input.Impression("b", "busy", START + 86_400_000 + round, 1)))));
          deployment.awaitDecided(20 * round);
        }
        producer.commitTransaction();
        assertThat(deployment.awaitDecided(161))
            .filteredOn(decision -> decision.getSegment().equals("quiet"))
            .map(Decision::getType)
            .containsExactly(DecisionType.ASSIGN);
      }
    }
  }

  @Test
  void aFewFastTimestampsInABacklogMakeNothingLate() throws Exception {
    deployment.feed(
        IntStream.range(0, 30_000)
            .mapToObj(
                i ->
                    new Input.Impression(
                        "i" + i, "busy", START + 20L * i + (i % 500 == 7 ? 1_500_000 : 0), 1))
            .toList());
    Path slow = Files.writeString(folder.resolve("kafka.properties"), "max.poll.records=1");
    Ran.admatch("run", flags, "--period=1m", "--until-end", "--kafka-properties", slow).succeeded();
    assertThat(deployment.decisions())
        .hasSizeGreaterThanOrEqualTo(30_000)
        .noneMatch(decision -> decision.getReason() == PassReason.LATE);
  }
}

package io.admatch.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Deployment;
import io.admatch.rig.ReportedMetrics;
import io.admatch.rig.Sample;
import io.admatch.rig.Submitted;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.flink.configuration.Configuration;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An open transaction hides all later output from readers of committed records. */
@Tag("extended")
class OpenTransactionsIT {
  @TempDir Path folder;
  private final List<KafkaProducer<byte[], byte[]>> producers = new ArrayList<>();
  private Deployment deployment;

  @BeforeEach
  void createTopics() throws Exception {
    deployment = Deployment.onSharedBroker();
  }

  @AfterEach
  void closeProducers() {
    producers.forEach(producer -> producer.close(Duration.ZERO));
  }

  private KafkaProducer<byte[], byte[]> leaveOpen(String transactionalId) throws Exception {
    Properties properties = deployment.kafka.producerProperties();
    properties.put("transactional.id", transactionalId);
    properties.put("transaction.timeout.ms", "900000");
    KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(properties);
    producers.add(producer);
    producer.initTransactions();
    producer.beginTransaction();
    for (int partition = 0; partition < 4; partition++) {
      byte[] junk = "never committed".getBytes(UTF_8);
      producer
          .send(new ProducerRecord<>(deployment.topics.decisions(), partition, junk, junk))
          .get();
    }
    return producer;
  }

  @Test
  void aMetricShowsForHowLongAnotherProducersTransactionHasHiddenTheOutput() throws Exception {
    Configuration flink = new Configuration();
    ReportedMetrics metrics = new ReportedMetrics(flink);
    String stalled = "committedOutputStalledSeconds";
    KafkaProducer<byte[], byte[]> stranger = leaveOpen("stranger:" + deployment.topics.decisions());

    try (Submitted job = new Submitted(flink, folder, deployment.jobFlags(folder))) {
      Deployment.eventually(() -> metrics.sum(stalled), seconds -> seconds >= 1);
      stranger.abortTransaction();
      Deployment.eventually(() -> metrics.sum(stalled), seconds -> seconds == 0);
      job.checkAlive();
    }
  }

  /**
   * The savepoint names one transaction of each subtask as waiting for its commit. A later attempt
   * then used those ids again and crashed, which this test stands in for.
   */
  @Test
  void aRestoreAtALowerParallelismAbortsWhatACrashLeftUnderIdsThatItRestores() throws Exception {
    Sample sample = new Sample(folder, 400);
    deployment.publish(sample.traffic.roster());
    deployment.feed(sample.part(0, 2));
    Path state = folder.resolve("state");
    List<Object> flags =
        List.of(
            "--seed=1",
            "--transactional-prefix=" + deployment.topics.decisions(),
            "--checkpoint-dir=" + state);
    try (Submitted job =
        new Submitted(
            state,
            deployment.topicFlags(),
            flags,
            "--parallelism=4",
            "--checkpoint-interval=14m")) {
      deployment.awaitDecidedEarly(200);
      job.stop();
    }
    for (int subtask = 0; subtask < 4; subtask++) {
      leaveOpen(deployment.topics.decisions() + ":decisions-" + subtask + "-0");
    }
    deployment.feed(sample.part(1, 2));

    try (Submitted job =
        new Submitted(
            state,
            deployment.topicFlags(),
            flags,
            "--parallelism=2",
            "--checkpoint-interval=300ms")) {
      assertThat(Sample.bySegment(deployment.awaitDecided(400)))
          .isEqualTo(sample.replayed("doubling"));
      job.checkAlive();
    }
  }
}

package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.sink.KafkaSinks;
import io.admatch.rig.Deployment;
import io.admatch.schema.Decision;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.flink.api.common.TaskInfoImpl;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.SimpleCounter;
import org.apache.flink.metrics.groups.SinkCommitterMetricGroup;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the sink's committer makes of a transaction from a checkpoint, on a real broker. */
@Tag("extended")
class RestoredCommitIT {
  private static final String NOTHING = "";
  private static final String LOST = "lostCommits=1";
  private static final String UNCONFIRMED = "unconfirmedCommits=1";

  private final List<Transaction> transactions = new ArrayList<>();
  private Deployment deployment;

  @BeforeEach
  void createTopics() throws Exception {
    deployment = Deployment.onSharedBroker();
  }

  @AfterEach
  void closeProducers() {
    transactions.forEach(transaction -> transaction.producer.close(Duration.ZERO));
  }

  @Test
  void oneThatIsStillOpenIsCommitted() throws Exception {
    assertThat(countsOnRestoring(new Transaction("a").write(1), 2)).isEqualTo(NOTHING);
    Deployment.eventually(
        () -> deployment.committed(deployment.topics.decisions(), bytes -> bytes),
        records -> records.size() == 1);
  }

  @ParameterizedTest
  @CsvSource({"1,true", "2,false"})
  void onlyAnAbortedOneIsLostWhateverBecameOfItsId(int release, boolean committed)
      throws Exception {
    String expected = committed ? NOTHING : LOST;
    Transaction saved = new Transaction("a").write(3).end(committed);
    assertThat(countsOnRestoring(saved, release)).as("id not used since").isEqualTo(expected);

    new Transaction("a").write(3).end(!committed);
    assertThat(countsOnRestoring(saved, release)).as("id used again").isEqualTo(expected);

    saved.forget();
    assertThat(countsOnRestoring(saved, release)).as("id forgotten").isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void otherTransactionsAroundItChangeNothing(boolean committed) throws Exception {
    // This one keeps read_committed consumers from ever reaching the saved one.
    new Transaction("open").write(1);
    Transaction saved = new Transaction("a").write(1);
    new Transaction("within").write(1).end(!committed);
    saved.end(committed);
    new Transaction("a").write(20_000).end(!committed);

    assertThat(countsOnRestoring(saved, 2)).isEqualTo(committed ? NOTHING : LOST);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void withItsRecordsExpiredItIsUnconfirmedOnceItsIdIsForgottenToo(boolean committed)
      throws Exception {
    Transaction saved = new Transaction("a").write(1).end(committed);
    deployment.expire(deployment.topics.decisions());
    new Transaction("later").write(1).end(!committed);
    assertThat(countsOnRestoring(saved, 2)).isEqualTo(committed ? NOTHING : LOST);

    saved.forget();
    assertThat(countsOnRestoring(saved, 2)).isEqualTo(UNCONFIRMED);
  }

  /** Before Kafka 4, the end of a transaction did not raise its producer's epoch. */
  @Test
  @Tag("slow")
  void theOlderTransactionProtocolGivesTheSameAnswers(@TempDir Path folder) throws Exception {
    try (LocalBroker broker = new LocalBroker(0, folder, Map.of());
        Admin admin = broker.access().admin()) {
      String feature = "transaction.version";
      admin
          .updateFeatures(
              Map.of(
                  feature, new FeatureUpdate((short) 1, FeatureUpdate.UpgradeType.SAFE_DOWNGRADE)),
              new UpdateFeaturesOptions())
          .all()
          .get();
      Deployment.eventually(
          () -> admin.describeFeatures().featureMetadata().get().finalizedFeatures().get(feature),
          versions -> versions.maxVersionLevel() == 1);
      deployment = new Deployment(broker.access(), "");
      onlyAnAbortedOneIsLostWhateverBecameOfItsId(2, true);

      // A new producer of the same id aborts it as the timeout does.
      Transaction saved = new Transaction("b").write(1);
      new Transaction("b").write(1).end(true);
      assertThat(countsOnRestoring(saved, 2)).isEqualTo(LOST);

      // Its id now looks just as if it had timed out.
      saved = new Transaction("c").write(1).end(true);
      new Transaction("c").write(1).end(false);
      deployment.expire(deployment.topics.decisions());
      assertThat(countsOnRestoring(saved, 2)).isEqualTo(UNCONFIRMED);
    }
  }

  /** The counts above 0, after a job with a timeout of 15 minutes has restored the transaction. */
  private String countsOnRestoring(Transaction saved, int release) throws Exception {
    return countsOnRestoring(
        (SupportsCommitter<?>)
            new KafkaSinks(
                    deployment.kafka,
                    TopicFormat.AVRO,
                    "restored",
                    Duration.ofMinutes(15),
                    () -> "",
                    /* variesLinger= */ true)
                .to(deployment.topics.decisions(), Decision.getClassSchema(), "decisions", 1 << 20),
        release == 1 ? 1 : 1001,
        saved.asSavedBy(release));
  }

  @SuppressWarnings("unchecked") // A proxy of that interface.
  private static <C> String countsOnRestoring(SupportsCommitter<C> sink, int version, byte[] saved)
      throws Exception {
    Counters counters = new Counters();
    var context =
        answering(
            CommitterInitContext.class,
            Map.of(
                "metricGroup",
                answering(SinkCommitterMetricGroup.class, Map.of("addGroup", counters)),
                "getTaskInfo",
                new TaskInfoImpl("committer", 1, 0, 1, 0)));
    C transaction = sink.getCommittableSerializer().deserialize(version, saved);
    Committer.CommitRequest<C> request =
        answering(Committer.CommitRequest.class, Map.of("getCommittable", transaction));
    try (Committer<C> committer = sink.createCommitter(context)) {
      committer.commit(List.of(request));
    }
    return counters.aboveZero();
  }

  private static <T> T answering(Class<T> type, Map<String, Object> answers) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              assertThat(method.getName()).isNotEqualTo("signalFailedWithUnknownReason");
              return answers.get(method.getName());
            }));
  }

  private static final class Counters extends UnregisteredMetricsGroup {
    private final Map<String, Counter> byName = new HashMap<>();

    @Override
    public Counter counter(String name) {
      return byName.computeIfAbsent(name, unused -> new SimpleCounter());
    }

    String aboveZero() {
      return String.join(
          ",",
          byName.entrySet().stream()
              .filter(counter -> counter.getValue().getCount() > 0)
              .map(counter -> counter.getKey() + "=" + counter.getValue().getCount())
              .toList());
    }
  }

  /** Like the connector's, each begins by taking its id over. */
  private final class Transaction {
    private final KafkaProducer<byte[], byte[]> producer;
    private final TransactionDescription begun;
    private String id;
    private long openedAt = System.currentTimeMillis();

    Transaction(String name) throws Exception {
      id = deployment.topics.decisions() + ":" + name;
      Properties properties = deployment.kafka.producerProperties();
      properties.put("transactional.id", id);
      producer = new KafkaProducer<>(properties);
      transactions.add(this);
      producer.initTransactions();
      producer.beginTransaction();
      begun = describe();
    }

    private TransactionDescription describe() throws Exception {
      try (Admin admin = deployment.kafka.admin()) {
        return admin.describeTransactions(List.of(id)).description(id).get();
      }
    }

    Transaction write(int records) throws Exception {
      var record = new ProducerRecord<>(deployment.topics.decisions(), 2, new byte[0], new byte[9]);
      for (var sent : Stream.generate(() -> producer.send(record)).limit(records).toList()) {
        sent.get();
      }
      return this;
    }

    /** Makes age mislead: a committed one looks as if it had timed out, an aborted one not. */
    Transaction end(boolean commit) throws Exception {
      if (commit) {
        producer.commitTransaction();
        openedAt -= Duration.ofHours(1).toMillis();
      } else {
        producer.abortTransaction();
      }
      TransactionState complete =
          commit ? TransactionState.COMPLETE_COMMIT : TransactionState.COMPLETE_ABORT;
      Deployment.eventually(this::describe, now -> now.state() == complete);
      return this;
    }

    /** A broker answers for an expired id as for one that it never knew. */
    void forget() {
      id += ":forgotten";
    }

    byte[] asSavedBy(int release) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      DataOutputStream out = new DataOutputStream(bytes);
      if (release == 2) {
        out.writeLong(openedAt);
        out.writeInt(1);
      }
      out.writeShort(begun.producerEpoch());
      out.writeLong(begun.producerId());
      out.writeUTF(id);
      return bytes.toByteArray();
    }
  }
}

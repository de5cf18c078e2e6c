package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.formats.internal.events.Input;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Running;
import io.admatch.rig.Sample;
import io.admatch.rig.Submitted;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starts that would bill impressions a second time, after a run that decided the first 100. */
@Tag("extended")
class RepeatedStartIT {
  @TempDir Path folder;
  private Sample sample;
  private Deployment deployment;

  @BeforeEach
  void decideTheFirstDay() throws Exception {
    sample = new Sample(folder, 200);
    deployment = Deployment.onSharedBroker();
    deployment.publish(sample.traffic.roster());
    deployment.feed(sample.part(0, 2));
    assertThat(run("first").succeeded().err()).contains("flight counts begin at zero");
  }

  private Ran run(String state, Object... flags) {
    return Ran.admatch(
        "run", deployment.jobFlags(folder.resolve(state)), "--until-end", Ran.flatten(flags));
  }

  private List<String> decidedIds() {
    return deployment.decisions().stream()
        .filter(decision -> decision.getType() != DecisionType.DISPOSE)
        .map(Decision::getImpressionId)
        .toList();
  }

  private String deploymentName() {
    return "admatch:" + deployment.topics.impressions() + ":" + deployment.topics.decisions();
  }

  @Test
  void aStartWithoutStateIsRefusedUnlessItRepeatsNothingOrIsAskedTo() throws Exception {
    deployment.feed(sample.part(1, 2));
    for (String start : List.of("earliest", "2020-01-01T00:00:00Z")) {
      Ran refused = run("lost", "--start-from", start);
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("100 records", "--start-from committed", "--decide-again");
    }

    assertThat(run("lost", "--start-from=committed").succeeded().err())
        .contains("flight counts begin at zero", "An earlier run");
    assertThat(decidedIds()).hasSize(200).doesNotHaveDuplicates();

    // The broker forgets an idle group after a week.
    try (Admin admin = deployment.kafka.admin()) {
      admin.deleteConsumerGroups(List.of(deploymentName())).all().get();
    }
    Ran unknown = run("expired", "--start-from=committed");
    assertThat(unknown.status()).isEqualTo(2);
    assertThat(unknown.err()).contains("200 records", "--start-from latest", "--decide-again");
    // Output that retention has deleted was billed all the same.
    deployment.expire(deployment.topics.decisions());
    deployment.expire(deployment.topics.metrics());
    assertThat(run("expired").status()).isEqualTo(2);

    assertThat(run("expired", "--decide-again").succeeded().err()).contains("200 records");
    assertThat(decidedIds()).hasSize(200);
  }

  @Test
  @Tag("slow")
  void theReportWarnsOfAPeriodThatSuchAStartBeganAgain() throws Exception {
    Path state = folder.resolve("first");
    List<Input.Impression> secondDay = sample.part(1, 2);
    deployment.feed(secondDay.subList(0, 50));
    Running job = new Running(deployment.jobFlags(state));
    try (job) {
      deployment.awaitDecided(150);
    }
    deployment.feed(secondDay.subList(50, 100));
    assertThat(run("lost", "--start-from=committed").succeeded().err())
        .contains("flight counts begin at zero", "An earlier run");
    assertThat(decidedIds()).hasSize(200).doesNotHaveDuplicates();

    Ran report =
        Ran.admatch("report", deployment.topicFlags(), "--strict", "--out", folder.resolve("out"));

    assertThat(report.status()).isEqualTo(1);
    assertThat(report.out()).containsPattern("began again.* on 2026-03-03").doesNotContain("03-02");
  }

  /** As in application mode, where {@code main} cannot know whether Flink will restore anything. */
  @Test
  void theJobItselfRefusesBeforeItAbortsATransactionThatARestoreWouldCommit() throws Exception {
    String pending = deploymentName() + ":decisions-0-0";
    Properties properties = deployment.kafka.producerProperties();
    properties.put("transactional.id", pending);
    try (KafkaProducer<byte[], byte[]> earlier = new KafkaProducer<>(properties);
        Admin admin = deployment.kafka.admin()) {
      earlier.initTransactions();
      earlier.beginTransaction();
      earlier.send(new ProducerRecord<>(deployment.topics.decisions(), new byte[1])).get();

      Path lost = folder.resolve("lost");
      try (Submitted job = new Submitted(lost, deployment.jobFlags(lost))) {
        assertThat(job.awaitFailure()).contains("100 records", "--decide-again");
      }

      assertThat(admin.describeTransactions(List.of(pending)).description(pending).get().state())
          .isEqualTo(TransactionState.ONGOING);
    }
  }

  @Test
  void aRestoreOfStateThatIsNotTheNewestIsRefused() throws Exception {
    FileUtils.copyDirectory(folder.resolve("first").toFile(), folder.resolve("older").toFile());
    deployment.feed(sample.part(1, 2));
    run("first").succeeded();

    Ran refused = run("older");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("not the newest", "--decide-again");
    assertThat(decidedIds()).hasSize(200);

    // The advice for lost input must not lead past the refusal.
    assertThat(run("older", "--skip-lost-input").err()).contains("not the newest");

    run("older", "--decide-again").succeeded();
    assertThat(decidedIds()).hasSize(300);
  }

  @Test
  @Tag("slow")
  void outputTopicsThatWereCreatedAgainMayBeFilledAgain() throws Exception {
    deployment.createAgain(deployment.topics.decisions(), false);
    deployment.createAgain(deployment.topics.metrics(), false);

    run("second", "--delivery=at-least-once", "--parallelism=2").succeeded();

    assertThat(decidedIds()).hasSize(100);
  }
}

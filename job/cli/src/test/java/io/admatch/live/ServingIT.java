package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Advertiser;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.Running;
import io.admatch.rig.Submitted;
import io.admatch.schema.BeaconType;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.ImpressionV2;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The client of docs/serving.md. */
class ServingIT {
  @TempDir Path folder;
  private Deployment deployment;

  @BeforeEach
  void publishTheRoster() throws Exception {
    deployment = Deployment.onSharedBroker();
    deployment.publish(Map.of("site", List.of(new Advertiser("acme", 1, 1))));
  }

  private AdmatchClient client(Duration deadline) {
    var topics = deployment.topics;
    return new AdmatchClient(
        deployment.kafka.servers(), topics.impressions(), topics.decisions(), deadline);
  }

  private static ImpressionV2 impression(String id, double weight) {
    return new ImpressionV2(
        id, "site", Instant.ofEpochMilli(GeneratedTraffic.START), weight, 2.0, Map.of(), null);
  }

  /** A decision that waited for any of these timeouts would pass its deadline. */
  @ParameterizedTest
  @ValueSource(strings = {"exactly-once", "at-least-once"})
  void decisionsAreServedAtOnceAndThenBilled(String delivery) throws Exception {
    Path lingering = Files.writeString(folder.resolve("kafka.properties"), "linger.ms=600000");
    try (AdmatchClient client = client(Child.PATIENCE);
        Submitted job =
            new Submitted(
                new Configuration().set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofHours(1)),
                folder.resolve("state"),
                deployment.topicFlags(),
                "--policy=greedy",
                "--delivery=" + delivery,
                "--kafka-properties=" + lingering,
                "--checkpoint-interval=14m",
                "--checkpoint-dir=" + folder.resolve("state"))) {
      assertThat(client.decide(impression("first", 0.1)))
          .map(Decision::getAdvertiser)
          .contains("acme");
      assertThat(client.decide(impression("poor", 0.001)))
          .map(Decision::getType)
          .contains(DecisionType.PASS);
      assertThat(client.decide(impression("better", 0.5)))
          .map(Decision::getAdvertiser)
          .contains("acme");
      job.stop();
    }
    assertThat(deployment.awaitDecided(3))
        .extracting(Decision::getType, Decision::getImpressionId)
        .containsExactly(
            tuple(DecisionType.ASSIGN, "first"),
            tuple(DecisionType.PASS, "poor"),
            tuple(DecisionType.ASSIGN, "better"),
            tuple(DecisionType.DISPOSE, "first"));
  }

  @Test
  @SuppressWarnings("try") // The job only has to run.
  void anImpressionThatMissesItsDeadlineGoesToTheExchangeAndIsStillBilled() throws Exception {
    try (AdmatchClient client = client(Duration.ofMillis(50))) {
      // The first may not be published at all, while the producer connects.
      Deployment.eventually(
          () -> {
            assertThat(client.decide(impression("unseen", 0.1))).isEmpty();
            return deployment.committed(deployment.topics.impressions(), bytes -> bytes);
          },
          published -> !published.isEmpty());
    }
    try (Running job = new Running(deployment.jobFlags(folder), "--policy=greedy")) {
      assertThat(deployment.awaitDecided(1).get(0).getAdvertiser()).isEqualTo("acme");
    }
  }

  @Test
  @SuppressWarnings("try") // The job only has to run.
  void withBeaconsAHoldingIsReplacedOnlyByAnAdThatTheClientReportsAsShown() throws Exception {
    try (AdmatchClient client = client(Child.PATIENCE);
        Running job =
            new Running(deployment.jobFlags(folder), "--policy=greedy", "--confirm-within=1h")) {
      // One time for all, so that no period can begin between them.
      Instant now = Instant.now();
      List<Decision> assigned = new ArrayList<>();
      for (String id : List.of("first", "unseen", "better")) {
        var impression =
            new ImpressionV2(id, "site", now, 0.1 + 0.1 * assigned.size(), 2.0, Map.of(), null);
        assigned.add(client.decide(impression).orElseThrow());
      }
      client.report(BeaconType.SHOWN, assigned.get(0));
      client.report(BeaconType.CLICK, assigned.get(2));

      assertThat(Deployment.eventually(deployment::decisions, all -> all.size() == 4).get(3))
          .extracting(Decision::getType, Decision::getImpressionId, Decision::getReplacedBy)
          .containsExactly(DecisionType.DISPOSE, "first", "better");
    }
  }

  @Test
  void aClientThatCannotReadDecisionsPublishesNoMore() {
    try (AdmatchClient client = client(Duration.ofMillis(50))) {
      deployment.send(List.of(new ProducerRecord<>(deployment.topics.decisions(), new byte[0])));
      await()
          .atMost(Child.PATIENCE)
          .untilAsserted(
              () ->
                  assertThatThrownBy(() -> client.decide(impression("any", 0.1)))
                      .hasMessageContaining("no longer reading decisions"));
    }
  }

  @Test
  void thePageHasThisClient() throws IOException {
    String source = Files.readString(Path.of("src/test/java/io/admatch/live/AdmatchClient.java"));
    assertThat(Build.ROOT.resolve("docs/serving.md"))
        .content()
        .contains("```java\n" + source.substring(source.indexOf("/**")) + "```");
  }
}

package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.EarlierKafka;
import io.admatch.rig.LimitedBroker;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import java.nio.file.Path;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.protocol.ApiKeys;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Earlier versions of Kafka, and services that speak only a part of its protocol. */
@Tag("extended")
class OtherBrokersIT {
  @TempDir Path folder;
  private Sample sample;

  @BeforeEach
  void generateTwoDays() throws Exception {
    sample = new Sample(folder, 400);
  }

  private Ran run(Deployment deployment, String delivery) {
    return Ran.admatch("run", deployment.jobFlags(folder), "--until-end", "--delivery", delivery);
  }

  private void assertRefusesExactlyOnce(Deployment deployment) {
    Ran refused = run(deployment, "exactly-once");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("Kafka 3.0", "--delivery at-least-once");
  }

  @Test
  void aBrokerThatGainsTopicIdsHasLostNoInputAndOneWithoutSettingsWorks() throws Exception {
    try (LimitedBroker broker = new LimitedBroker(folder.resolve("kafka"))) {
      broker.newestVersions.put(ApiKeys.METADATA, 9);
      broker.newestVersions.put(ApiKeys.DESCRIBE_TOPIC_PARTITIONS, LimitedBroker.NONE);
      broker.newestVersions.put(ApiKeys.DESCRIBE_CONFIGS, LimitedBroker.NONE);
      broker.newestVersions.put(ApiKeys.LIST_TRANSACTIONS, LimitedBroker.NONE);
      broker.newestVersions.put(ApiKeys.PRODUCE, 12);
      Deployment deployment = new Deployment(broker.access(), "");
      try (TopicFacts facts = new TopicFacts(broker.access(), Child.PATIENCE)) {
        assertThat(facts.layoutOf("impressions").identity().topic())
            .isEqualTo(Uuid.ZERO_UUID.toString());
      }
      deployment.publish(sample.traffic.roster());
      deployment.feed(sample.part(0, 2));
      assertRefusesExactlyOnce(deployment);
      run(deployment, "at-least-once").succeeded();

      broker.newestVersions.clear();
      deployment.feed(sample.part(1, 2));
      run(deployment, "at-least-once").succeeded();

      assertThat(Sample.bySegment(deployment.decisions())).isEqualTo(sample.replayed("doubling"));
    }
  }

  /** The operations page lists these versions. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"2.8.2, at-least-once", "3.0.2, exactly-once", "3.9.1, exactly-once"})
  void theJobRunsAndResumesOnAnEarlierKafka(String version, String delivery) throws Exception {
    try (EarlierKafka broker = new EarlierKafka(folder, version)) {
      Deployment deployment = new Deployment(broker.access(), "");
      deployment.publish(sample.traffic.roster());
      if (delivery.equals("at-least-once")) {
        assertRefusesExactlyOnce(deployment);
      }
      for (int day = 0; day < 2; day++) {
        deployment.feed(sample.part(day, 2));
        run(deployment, delivery).succeeded();
      }

      assertThat(Sample.bySegment(deployment.awaitDecided(400)))
          .isEqualTo(sample.replayed("doubling"));
    }
  }
}

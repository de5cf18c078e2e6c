package io.admatch.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Running;
import io.admatch.rig.Submitted;
import io.admatch.schema.Decision;
import io.admatch.testing.Wire;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job follows its two input topics when they are replaced, grown, renamed or compacted. */
@Tag("extended")
class TopicChangesIT {
  @TempDir Path folder;
  private Deployment deployment;
  private int fed;

  @BeforeEach
  void deploy() throws Exception {
    deployment = Deployment.onSharedBroker();
  }

  private static Map<String, List<Advertiser>> roster(String advertiser, double value) {
    return Map.of("s", List.of(new Advertiser(advertiser, value, 1000)));
  }

  private void feed(int partition) {
    Input.Impression impression = new Input.Impression("i" + fed++, "s", GeneratedTraffic.START, 1);
    deployment.send(
        List.of(
            new ProducerRecord<>(
                deployment.topics.impressions(), partition, null, Wire.avro(impression))));
  }

  private String nextWinner() {
    feed(0);
    return deployment.awaitDecided(fed).stream()
        .filter(decision -> decision.getImpressionId().equals("i" + (fed - 1)))
        .findAny()
        .orElseThrow()
        .getAdvertiser();
  }

  /** Two topics have no order between them, so an impression may yet overtake an update. */
  private void awaitWinner(String advertiser) {
    Deployment.eventually(() -> advertiser.equals(nextWinner()), won -> won);
  }

  private Running run(Object... flags) {
    return new Running(deployment.jobFlags(folder), Ran.flatten(flags));
  }

  @Test
  void partitionsThatWentAndCameBackAreRead() throws Exception {
    deployment.publish(roster("acme", 1));
    try (Running unused = run()) {
      awaitWinner("acme");
    }
    deployment.createAgain(deployment.topics.impressions(), false, 1);
    try (Running unused = run("--skip-lost-input")) {
      awaitWinner("acme");
      deployment.grow(deployment.topics.impressions(), 5);
      IntStream.range(0, 5).forEach(this::feed);
      assertThat(deployment.awaitDecided(fed)).hasSize(fed);
    }
  }

  @Test
  @Tag("slow")
  void anImpressionsTopicThatStaysAwayFailsTheJob() throws Exception {
    deployment.publish(roster("acme", 1));
    try (Submitted job = new Submitted(folder, deployment.jobFlags(folder));
        Admin admin = deployment.kafka.admin()) {
      awaitWinner("acme");
      admin.deleteTopics(List.of(deployment.topics.impressions())).all().get();
      assertThat(job.awaitFailure())
          .contains("there is no topic " + deployment.topics.impressions());
    }
  }

  @Test
  void aRosterTopicThatComesBackWithFewerPartitionsActs() throws Exception {
    deployment.publish(roster("acme", 9));
    try (Running unused = run()) {
      awaitWinner("acme");
      deployment.createAgain(deployment.topics.advertisers(), true, 1);
      deployment.publish(roster("bolt", 1));
      awaitWinner("bolt");
      deployment.publish(roster("cogs", 2));
      awaitWinner("cogs");
    }
  }

  @Test
  void onlyTheNewRosterTopicActsAfterARestore() throws Exception {
    deployment.publish(roster("acme", 9));
    try (Running unused = run()) {
      awaitWinner("acme");
    }
    // Records expire from it, which must not keep the other topic's rows in force.
    Deployment other = Deployment.onSharedBroker();
    other.createAgain(other.topics.advertisers(), false);
    other.publish(roster("gone", 1));
    other.expire(other.topics.advertisers());
    other.publish(roster("bolt", 1));
    List<String> flags = new ArrayList<>(deployment.jobFlags(folder));
    flags.replaceAll(
        flag -> flag.replace(deployment.topics.advertisers(), other.topics.advertisers()));
    try (Running unused = new Running(flags)) {
      assertThat(nextWinner()).isEqualTo("bolt");
      for (int i = 0; i < 3; i++) {
        deployment.publish(roster("acme", 9));
      }
      other.publish(roster("cogs", 2));
      awaitWinner("cogs");
      assertThat(nextWinner()).isEqualTo("cogs");
    }
  }

  @Test
  void updatesActAfterABackfillWasKilled() throws Exception {
    deployment.publish(roster("acme", 1));
    feed(0);
    Properties properties = deployment.kafka.producerProperties();
    properties.put("transactional.id", deployment.topics.impressions());
    try (var producer = new KafkaProducer<byte[], byte[]>(properties)) {
      // A backfill waits for an open transaction, and so cannot end before the kill.
      producer.initTransactions();
      producer.beginTransaction();
      producer
          .send(new ProducerRecord<>(deployment.topics.impressions(), 1, null, new byte[0]))
          .get();
      try (Submitted job = new Submitted(folder, deployment.jobFlags(folder), "--until-end")) {
        deployment.awaitDecided(1);
        job.awaitCheckpoints(3);
      }
      producer.abortTransaction();
    }
    assertUpdatesAct();
  }

  /** Release 2 took this savepoint during a backfill, after its roster's source had finished. */
  @Test
  void updatesActAfterASavepointWhoseRosterSourceHadFinished() throws Exception {
    deployment = new Deployment(deployment.kafka, "finished.");
    deployment.publish(roster("acme", 1));
    FileUtils.copyDirectory(
        new File("src/test/resources/finished-roster"), folder.resolve("released").toFile());
    assertUpdatesAct();
  }

  private void assertUpdatesAct() throws Exception {
    try (Submitted unused = new Submitted(folder, deployment.jobFlags(folder))) {
      awaitWinner("acme");
      deployment.publish(roster("bolt", 2));
      awaitWinner("bolt");
      deployment.send(List.of(json(0, "s/bolt", "no Avro")));
      assertThat(Deployment.eventually(deployment::rejections, all -> !all.isEmpty())).hasSize(1);
    }
  }

  @Test
  void aStartFromTheCommittedOffsetsOfAStoppedJobRepeatsNothing() throws Exception {
    deployment.publish(roster("acme", 1));
    feed(0);
    Ran.admatch("run", deployment.jobFlags(folder.resolve("earlier")), "--until-end").succeeded();
    feed(0);
    Ran.admatch("run", deployment.jobFlags(folder), "--until-end", "--start-from=committed")
        .succeeded();
    assertThat(deployment.decisions()).map(Decision::getImpressionId).containsExactly("i0", "i1");
  }

  private ProducerRecord<byte[], byte[]> json(int partition, String key, String value) {
    return new ProducerRecord<>(
        deployment.topics.advertisers(),
        partition,
        key.getBytes(UTF_8),
        value == null ? null : value.getBytes(UTF_8));
  }

  @Test
  void anAdvertiserWithTwoKeysStaysDeletedAfterCompaction() throws Exception {
    String row = "{\"segment\": \"s\", \"advertiser\": \"%s\", \"cpc\": %d, \"capacity\": 999}";
    String columns = "{\"segment\": \"s\", \"advertiser\": \"acme\"}";
    deployment.send(
        List.of(
            json(0, "s/acme", row.formatted("acme", 9)),
            json(0, "s/bolt", row.formatted("bolt", 1))));
    try (Running unused = run("--advertisers-format=json")) {
      awaitWinner("acme");
      deployment.send(List.of(json(1, columns, row.formatted("acme", 9)), json(1, columns, null)));
      awaitWinner("bolt");
    }
    deployment.compactAway(new TopicPartition(deployment.topics.advertisers(), 1));
    try (Running unused = run("--advertisers-format=json")) {
      assertThat(nextWinner()).isEqualTo("bolt");
    }
  }

  @Test
  void feedRemovesAnAdvertiserUnderEachOfItsKeys() throws Exception {
    String columns = "{\"segment\": \"s\", \"advertiser\": \"acme\"}";
    String row = columns.replace("}", ", \"cpc\": 1}");
    deployment.send(List.of(json(0, "s/acme", row), json(3, "s/acme", row), json(1, columns, row)));
    Path file = Files.writeString(folder.resolve("ads.csv"), "segment,advertiser,cpc\ns,bolt,1");

    assertThat(
            Ran.admatch(
                    "feed",
                    deployment.topicFlags(),
                    "--advertisers-format=json",
                    "--advertisers",
                    file,
                    "--remove-missing")
                .out())
        .contains("Removed 1 order");

    List<String> tombstones = new ArrayList<>();
    try (TopicReader reader = new TopicReader(deployment.kafka, deployment.topics.advertisers())) {
      reader.readToEnd(
          record -> {
            if (record.value() == null) {
              tombstones.add(record.partition() + " " + new String(record.key(), UTF_8));
            }
          });
    }
    assertThat(tombstones).containsExactlyInAnyOrder("0 s/acme", "3 s/acme", "1 " + columns);
  }
}

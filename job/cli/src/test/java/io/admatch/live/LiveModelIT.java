package io.admatch.live;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.pipeline.internal.source.RosterKey;
import io.admatch.rig.Child;
import io.admatch.rig.Deployment;
import io.admatch.rig.Submitted;
import io.admatch.schema.Decision;
import io.admatch.testing.Wire;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Takes the live job through random sequences of all that can happen to it and its topics, beside a
 * model of what must then be true.
 */
class LiveModelIT {
  private static final List<String> ADVERTISERS = List.of("acme", "bolt", "cogs", "dune");

  private enum Step {
    PUBLISH,
    REMOVE,
    GROW_ROSTER,
    GROW_IMPRESSIONS,
    REPLACE_ROSTER,
    REPLACE_IMPRESSIONS,
    OTHER_ROSTER_TOPIC,
    STOP,
    KILL
  }

  @TempDir Path folder;
  private Random random;
  private Deployment deployment;
  private Submitted job;
  private final List<Step> steps = new ArrayList<>();
  private final Map<String, String> options = new HashMap<>();

  // The model.

  private Deployment rosterTopic;
  private final Set<String> published = new TreeSet<>();
  private final Set<String> fed = new HashSet<>();

  /** Those that were on a topic when it was deleted, and so may have had no outcome. */
  private final Set<String> mayBeLost = new HashSet<>();

  @Test
  void everyStepOnce() throws Exception {
    random = new Random(1);
    List<Step> all = new ArrayList<>(List.of(Step.values()));
    Collections.shuffle(all, random);
    play(all);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(longs = {2, 3, 4, 5, 6, 7})
  void longerSequences(long seed) throws Exception {
    random = new Random(seed);
    play(Stream.generate(() -> pick(List.of(Step.values()))).limit(20).toList());
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void play(List<Step> sequence) throws Exception {
    deployment = Deployment.onSharedBroker();
    rosterTopic = deployment;
    publish("acme");
    start();
    try {
      checkRoster();
      for (Step step : sequence) {
        steps.add(step);
        feedEveryPartition();
        take(step);
        // Without a pause, the next step meets a job that is still dealing with this one.
        if (random.nextInt(3) == 0) {
          checkRoster();
        }
      }
      feedEveryPartition();
      checkRoster();
      checkOutcomes();
    } finally {
      job.close();
    }
  }

  private void take(Step step) throws Exception {
    String impressions = deployment.topics.impressions();
    String roster = rosterTopic.topics.advertisers();
    switch (step) {
      case PUBLISH -> publish(pick(ADVERTISERS));
      case REMOVE -> remove(pick(ADVERTISERS));
      case GROW_ROSTER -> deployment.grow(roster, partitionsOf(roster) + 1 + random.nextInt(3));
      case GROW_IMPRESSIONS -> deployment.grow(impressions, partitionsOf(impressions) + 1);
      case REPLACE_ROSTER -> {
        deployment.createAgain(roster, random.nextBoolean(), 1 + random.nextInt(5));
        published.clear();
        publish(pick(ADVERTISERS));
      }
      case REPLACE_IMPRESSIONS -> replaceImpressions();
      case OTHER_ROSTER_TOPIC -> {
        job.stop();
        Deployment earlier = rosterTopic;
        rosterTopic = Deployment.onSharedBroker();
        published.clear();
        publish(pick(ADVERTISERS));
        restart();
        ADVERTISERS.forEach(id -> earlier.publish(Map.of("s", List.of(terms(id)))));
      }
      case STOP -> {
        job.stop();
        remove(pick(ADVERTISERS));
        restart();
      }
      case KILL -> {
        job.close();
        publish(pick(ADVERTISERS));
        restart();
      }
    }
  }

  private void replaceImpressions() throws Exception {
    // A job can only miss what it knows to have been there.
    job.awaitCheckpoints(1);
    mayBeLost.addAll(fed);
    deployment.createAgain(deployment.topics.impressions(), false, 1 + random.nextInt(5));
    feedEveryPartition();
    assertThat(job.awaitFailure()).contains("input is lost in partition", "--skip-lost-input");
    restart("--skip-lost-input");
    job.awaitCheckpoints(1);
    job.stop();
    restart();
  }

  private void restart(String... flags) throws Exception {
    job.close();
    options.put("--parallelism", pick(List.of("1", "2", "3")));
    options.put("--transaction-timeout", pick(List.of("5m", "15m")));
    options.put("--window", pick(List.of("1m", "1h")));
    start(flags);
  }

  private void start(String... flags) throws Exception {
    List<String> all = new ArrayList<>(deployment.jobFlags(folder));
    all.replaceAll(
        flag -> flag.replace(deployment.topics.advertisers(), rosterTopic.topics.advertisers()));
    options.forEach((name, value) -> all.add(name + "=" + value));
    job = new Submitted(folder, all, "--policy=greedy", List.of(flags));
  }

  private int partitionsOf(String topic) {
    try (TopicFacts facts = new TopicFacts(deployment.kafka, Child.PATIENCE)) {
      return facts.layoutOf(topic).partitions().size();
    }
  }

  private static Advertiser terms(String id) {
    return new Advertiser(id, 1, Advertiser.MAX_CAPACITY);
  }

  private void publish(String id) {
    rosterTopic.publish(Map.of("s", List.of(terms(id))));
    published.add(id);
  }

  private void remove(String id) {
    byte[] key = new RosterKey("s", id).toBytes();
    deployment.send(List.of(new ProducerRecord<>(rosterTopic.topics.advertisers(), key, null)));
    published.remove(id);
  }

  /** An impression that only one advertiser may have. */
  private ProducerRecord<byte[], byte[]> impressionFor(String advertiser, int partition) {
    String id = "i" + fed.size();
    fed.add(id);
    Offer offer = new Offer(id, GeneratedTraffic.START, 1, null, Map.of(), Map.of(advertiser, 1.0));
    return new ProducerRecord<>(
        deployment.topics.impressions(),
        partition,
        null,
        Wire.singleObject(new Input.Impression("s", offer, null)));
  }

  private void feedEveryPartition() {
    deployment.send(
        IntStream.range(0, partitionsOf(deployment.topics.impressions()))
            .mapToObj(partition -> impressionFor("acme", partition))
            .toList());
  }

  private List<Decision> awaitOutcomes(Set<String> ids) {
    return Deployment.eventually(
        () -> {
          job.checkAlive();
          return deployment.decisions();
        },
        all -> all.stream().map(Decision::getImpressionId).collect(toSet()).containsAll(ids));
  }

  /** Those who get the impression that is meant for them. */
  private Set<String> rosterInForce() {
    Set<String> earlier = Set.copyOf(fed);
    deployment.send(ADVERTISERS.stream().map(id -> impressionFor(id, 0)).toList());
    Set<String> probes = fed.stream().filter(id -> !earlier.contains(id)).collect(toSet());
    return awaitOutcomes(probes).stream()
        .filter(decision -> probes.contains(decision.getImpressionId()))
        .map(Decision::getAdvertiser)
        .filter(Objects::nonNull)
        .collect(toSet());
  }

  private void checkRoster() {
    await()
        .atMost(Child.PATIENCE)
        .pollInSameThread()
        .untilAsserted(
            () -> assertThat(rosterInForce()).as("after %s", steps).isEqualTo(published));
  }

  private void checkOutcomes() throws Exception {
    awaitOutcomes(fed.stream().filter(id -> !mayBeLost.contains(id)).collect(toSet()));
    job.stop();
    assertThat(deployment.decisions())
        .map(Decision::getImpressionId)
        .as("after %s", steps)
        .doesNotHaveDuplicates();
    assertThat(deployment.rejections()).isEmpty();
  }
}

package io.admatch.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.admatch.cli.internal.run.Feeder;
import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.pipeline.internal.kafka.Topics;
import io.admatch.pipeline.internal.source.RosterTopic;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.ImpressionV2;
import io.admatch.schema.Metrics;
import io.admatch.schema.Rejection;
import io.admatch.schema.Scope;
import io.admatch.testing.Wire;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;

/** One deployment's topics on a real broker, and a user's clients for them. */
public final class Deployment {
  private static final AtomicInteger NUMBERS = new AtomicInteger();
  private static final int TRICKLE = 5;
  private static LocalBroker shared;

  public final KafkaAccess kafka;
  public final Topics topics;

  public Deployment(KafkaAccess kafka, String prefix) {
    this.kafka = kafka;
    this.topics =
        new Topics(
            prefix + "impressions",
            prefix + "advertisers",
            prefix + "decisions",
            prefix + "metrics",
            prefix + "rejected");
    try (BrokerChecks brokers = new BrokerChecks(kafka)) {
      topics.all().forEach(topic -> brokers.prepare(topic, topic.equals(topics.advertisers())));
    }
  }

  /** New topics on a broker that lives as long as the tests do. */
  public static synchronized Deployment onSharedBroker() throws Exception {
    if (shared == null) {
      shared = new LocalBroker(0, Files.createTempDirectory(Path.of("target"), "kafka"), Map.of());
    }
    return new Deployment(shared.access(), "d" + NUMBERS.incrementAndGet() + ".");
  }

  public List<String> topicFlags() {
    List<String> flags = new ArrayList<>(List.of("--bootstrap-servers=" + kafka.servers()));
    for (int i = 0; i < topics.all().size(); i++) {
      flags.add("--" + Topics.DEFAULT.all().get(i) + "-topic=" + topics.all().get(i));
    }
    return flags;
  }

  /** For a job with seed 1 that commits often. */
  public List<String> jobFlags(Path folder) {
    return Ran.flatten(
        topicFlags(),
        "--seed=1",
        "--checkpoint-interval=300ms",
        "--checkpoint-dir=" + folder.resolve("state"));
  }

  public void send(List<ProducerRecord<byte[], byte[]>> records) {
    Properties properties = kafka.producerProperties();
    try (KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(properties)) {
      var sent = records.stream().map(producer::send).toList();
      assertThat(sent).allSatisfy(result -> assertThat(result).succeedsWithin(Child.PATIENCE));
    }
  }

  public ProducerRecord<byte[], byte[]> record(Input.Impression impression, byte[] value) {
    return new ProducerRecord<>(topics.impressions(), impression.segment().getBytes(UTF_8), value);
  }

  public void feed(List<Input.Impression> impressions) {
    send(
        impressions.stream()
            .map(
                impression ->
                    record(
                        impression,
                        impression.toAvro() instanceof ImpressionV2
                            ? Wire.singleObject(impression)
                            : Wire.avro(impression)))
            .toList());
  }

  public void publish(Map<String, List<Advertiser>> roster) {
    try (Feeder feeder = new Feeder(kafka)) {
      feeder.publish(
          roster, new RosterTopic(kafka, topics.advertisers(), TopicFormat.AVRO, Mapping.DEFAULT));
    }
  }

  public List<Decision> decisions() {
    return committed(topics.decisions(), AvroEvents.decoder(Decision.class));
  }

  public List<Metrics> metrics(Scope scope) {
    return committed(topics.metrics(), AvroEvents.decoder(Metrics.class)).stream()
        .filter(metrics -> metrics.getScope() == scope)
        .toList();
  }

  public List<Rejection> rejections() {
    return committed(topics.rejected(), AvroEvents.decoder(Rejection.class));
  }

  public <T> List<T> committed(String topic, Function<byte[], T> decoder) {
    return read(topic, decoder, false);
  }

  /** All that an ad server could have read, whether or not it was ever committed. */
  public List<Decision> earlyDecisions() {
    return read(topics.decisions(), AvroEvents.decoder(Decision.class), true);
  }

  private <T> List<T> read(String topic, Function<byte[], T> decoder, boolean uncommitted) {
    List<T> records = new ArrayList<>();
    try (TopicReader reader = new TopicReader(kafka, topic, uncommitted)) {
      reader.readToEnd(record -> records.add(decoder.apply(record.value())));
    }
    return records;
  }

  /** Waits until this many impressions have committed decisions, and returns all of those. */
  public List<Decision> awaitDecided(int impressions) {
    return awaitDecided(this::decisions, impressions);
  }

  /** Waits until an ad server could have read this many answers. */
  public void awaitDecidedEarly(int impressions) {
    awaitDecided(this::earlyDecisions, impressions);
  }

  private static List<Decision> awaitDecided(Callable<List<Decision>> read, int impressions) {
    return eventually(
        read,
        all ->
            all.stream().filter(d -> d.getType() != DecisionType.DISPOSE).count() >= impressions);
  }

  /**
   * Trickles impressions in until the job is caught with decisions in an open transaction, or they
   * nearly run out. Either way it is left mid-stream. Returns those not fed.
   */
  public List<Input.Impression> feedToMidStream(List<Input.Impression> impressions)
      throws Exception {
    List<TopicPartition> partitions =
        IntStream.range(0, 4).mapToObj(p -> new TopicPartition(topics.decisions(), p)).toList();
    int fed = 0;
    try (Admin admin = kafka.admin()) {
      boolean open = false;
      while (!open && fed + 2 * TRICKLE < impressions.size()) {
        feed(impressions.subList(fed, fed + TRICKLE));
        fed += TRICKLE;
        open =
            admin.describeProducers(partitions).all().get().values().stream()
                .flatMap(state -> state.activeProducers().stream())
                .anyMatch(producer -> producer.currentTransactionStartOffset().isPresent());
      }
    }
    return impressions.subList(fed, impressions.size());
  }

  public static <T> T eventually(Callable<T> read, Predicate<? super T> done) {
    return await().atMost(Child.PATIENCE).pollInSameThread().until(read, done);
  }

  /** Deletes a topic, and creates it again empty. */
  public void createAgain(String topic, boolean compacted) throws Exception {
    createAgain(topic, compacted, 4);
  }

  public void createAgain(String topic, boolean compacted, int partitions) throws Exception {
    NewTopic wanted =
        new NewTopic(topic, partitions, (short) 1)
            .configs(compacted ? Map.of("cleanup.policy", "compact") : Map.of());
    try (Admin admin = kafka.admin();
        BrokerChecks brokers = new BrokerChecks(kafka)) {
      admin.deleteTopics(List.of(topic)).all().get();
      eventually(() -> brokers.exists(topic), exists -> !exists);
      admin.createTopics(List.of(wanted)).all().get();
      brokers.prepare(topic, compacted);
    }
  }

  public void grow(String topic, int partitions) throws Exception {
    try (Admin admin = kafka.admin();
        TopicFacts facts = new TopicFacts(kafka, Child.PATIENCE)) {
      admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(partitions))).all().get();
      facts.ends(
          eventually(() -> facts.layoutOf(topic).partitions(), all -> all.size() == partitions));
    }
  }

  /** Does to a topic what retention would in time. */
  public void expire(String topic) throws Exception {
    try (Admin admin = kafka.admin();
        TopicReader reader = new TopicReader(kafka, topic)) {
      admin
          .deleteRecords(
              reader.ends().entrySet().stream()
                  .collect(
                      toMap(
                          Map.Entry::getKey, end -> RecordsToDelete.beforeOffset(end.getValue()))))
          .all()
          .get();
    }
  }

  /** Does to a partition what compaction would in time, if all its keys have tombstones. */
  public void compactAway(TopicPartition partition) throws Exception {
    try (Admin admin = kafka.admin()) {
      setCleanupPolicy(admin, partition.topic(), "delete");
      await()
          .ignoreExceptions()
          .untilAsserted(
              () ->
                  admin
                      .deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(-1)))
                      .all()
                      .get());
      setCleanupPolicy(admin, partition.topic(), "compact");
    }
  }

  private void setCleanupPolicy(Admin admin, String topic, String policy) throws Exception {
    var change =
        new AlterConfigOp(new ConfigEntry("cleanup.policy", policy), AlterConfigOp.OpType.SET);
    admin
        .incrementalAlterConfigs(
            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), List.of(change)))
        .all()
        .get();
    try (TopicFacts facts = new TopicFacts(kafka, Child.PATIENCE)) {
      eventually(() -> facts.setting(topic, "cleanup.policy"), policy::equals);
    }
  }
}

package io.admatch.pipeline.internal.live;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Advertiser;
import io.admatch.core.BeaconSettings;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.SettingsAdvice;
import io.admatch.formats.internal.events.SizeWarnings;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.pipeline.internal.allocate.AllocationSettings;
import io.admatch.pipeline.internal.allocate.RosterSource;
import io.admatch.pipeline.internal.allocate.Topology;
import io.admatch.pipeline.internal.compat.Linger;
import io.admatch.pipeline.internal.kafka.DoubleBillingGuard;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.StartPosition;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.kafka.Topics;
import io.admatch.pipeline.internal.sink.KafkaSinks;
import io.admatch.pipeline.internal.source.Backfill;
import io.admatch.pipeline.internal.source.ClockedKafkaSource;
import io.admatch.pipeline.internal.source.ImpressionFormat;
import io.admatch.pipeline.internal.source.InputTopics;
import io.admatch.pipeline.internal.source.RetiredSource;
import io.admatch.pipeline.internal.source.RosterTopic;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Rejection;
import io.admatch.state.InputType;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The {@link Topology} between Kafka topics. The constructor checks all that can be checked without
 * a network.
 */
public final class LiveJob {
  /**
   * How long a record may wait in a network buffer. Flink's default is 100 ms, and an ad server is
   * waiting.
   */
  private static final Duration BUFFER_TIMEOUT = Duration.ofMillis(2);

  /** Whether the job batches by segment under a backlog, and whether it uses {@link Linger}. */
  public record Mechanisms(boolean batches, boolean variesLinger) {
    public static final Mechanisms ALL = new Mechanisms(true, true);
  }

  private final LiveOptions options;
  private final Configuration settings;
  private final KafkaAccess kafka;
  private final Topics topics;
  private final Topology topology;
  private final StartPosition start;
  private final ImpressionFormat impressionFormat;
  private final DoubleBillingGuard doubleBillingGuard;
  private final KafkaSinks sinks;
  private final TopicSetup setup;
  private final List<String> notes = new ArrayList<>();

  /**
   * Checks the options and reads the roster file, without any network.
   *
   * @param cluster Flink's configuration, which decides whatever the options leave open
   */
  public LiveJob(LiveOptions options, Configuration cluster) {
    this(options, cluster, Mechanisms.ALL);
  }

  /**
   * Creates a job with only some of the mechanisms for speed, for the benchmark that measures them.
   */
  public LiveJob(LiveOptions options, Configuration cluster, Mechanisms mechanisms) {
    this.options = options;
    this.kafka = options.kafka.access();
    this.topics = options.kafka.topics();
    this.setup = new TopicSetup(kafka, topics);
    this.start = options.startPosition();
    this.doubleBillingGuard =
        new DoubleBillingGuard(
            kafka,
            topics,
            options.group(),
            start,
            options.decidesAgain,
            System.currentTimeMillis());
    options.kafka.requireOutputFor(options.input.beaconSettings());
    this.impressionFormat =
        options.kafka.impressionFormat(options.input, options.job.deduplicates());
    this.settings = new Configuration();
    settings.addAll(options.job.flinkSettings());
    settings.addAll(options.delivery.flinkSettings(cluster));
    settings.addAll(Topology.requiredSettings());
    Configuration inForce = new Configuration(cluster);
    inForce.addAll(settings);
    if (!cluster.contains(ExecutionOptions.SNAPSHOT_COMPRESSION)) {
      // Flink reads a local snapshot that is not compressed with a system call for each key's byte.
      settings.set(ExecutionOptions.SNAPSHOT_COMPRESSION, true);
    }
    settings.set(ExecutionOptions.BUFFER_TIMEOUT_ENABLED, true);
    settings.set(ExecutionOptions.BUFFER_TIMEOUT, BUFFER_TIMEOUT);
    this.sinks =
        new KafkaSinks(
            kafka,
            options.kafka.outputFormat(),
            options.transactionalPrefix(),
            options.delivery.checkedTransactionTimeout(inForce, kafka),
            doubleBillingGuard::checkStartWithoutState,
            mechanisms.variesLinger());
    if (sinks.transactionTimeout() != null) {
      fitCheckpointsInto(TransactionBudget.of(sinks.transactionTimeout(), inForce), inForce);
    }
    // The seed has 53 bits, so that it survives any JSON reader on its way to an auditor.
    long drawnSeed = new SecureRandom().nextLong() >>> 11;
    MarketRules rules = options.job.rules(drawnSeed, options.input, options.lateness);
    this.topology =
        new Topology(
            new AllocationSettings(
                rules,
                options.advertisersFile == null
                    ? options.kafka.rosterTopic(options.input)
                    : rosterFromFile(options.input.readRoster(options.advertisersFile), rules),
                !options.job.hasSeed(),
                options.job.emitsNoGain(),
                mechanisms.batches()));
  }

  private RosterSource rosterFromFile(RosterFile file, MarketRules rules) {
    Map<String, List<Advertiser>> roster = file.segments(rules.periods().length());
    file.notes().forEach(note -> notes.add(note.toString()));
    new SizeWarnings(rules, notes::add).check(roster, true);
    SettingsAdvice.on(rules, roster.values(), /* hasExchangePrices= */ false).ifPresent(notes::add);
    return new RosterSource.Fixed(roster);
  }

  /**
   * Shortens the checkpoint timeout, unless the cluster sets one. With Flink's default of 10
   * minutes, the broker could abort output that is still waiting for its checkpoint.
   */
  private void fitCheckpointsInto(TransactionBudget budget, Configuration inForce) {
    Duration timeout = inForce.get(CheckpointingOptions.CHECKPOINTING_TIMEOUT);
    if (!inForce.contains(CheckpointingOptions.CHECKPOINTING_TIMEOUT)) {
      timeout = Collections.min(List.of(timeout, budget.longestCheckpoint().orElse(timeout)));
      settings.set(CheckpointingOptions.CHECKPOINTING_TIMEOUT, timeout);
    }
    budget.warning(timeout).ifPresent(notes::add);
  }

  /** The Flink settings of this job, which override the cluster's configuration. */
  public Configuration settings() {
    return settings;
  }

  /**
   * The warnings for the user: what had to be assumed about the roster file, and which settings are
   * not safe.
   */
  public List<String> notes() {
    return notes;
  }

  /**
   * Checks the brokers, creates the topics that are missing, and returns what the user should know.
   */
  public List<String> prepareKafka() {
    return setup.prepare(options.advertisersFile == null, sinks.transactionTimeout());
  }

  /**
   * Refuses a start without state that would bill impressions twice, or else returns a warning. The
   * sinks make the same check as they start, but a caller that knows that nothing will be restored
   * can tell the user sooner.
   */
  public String checkStartWithoutState() {
    return doubleBillingGuard.checkStartWithoutState();
  }

  /**
   * Adds the job to an environment.
   *
   * @param finishesAtEnd see {@link Backfill#finishesJob}
   */
  public void build(StreamExecutionEnvironment env, boolean finishesAtEnd) {
    DataStream<Input> inputs = inputs(env, finishesAtEnd);
    if (options.advertisersFile != null) {
      topology.build(inputs, sinks());
      return;
    }
    var retired = new RetiredSource(options.untilEnd && finishesAtEnd);
    topology.build(
        inputs,
        topics.advertisers(),
        env.fromSource(retired, WatermarkStrategy.noWatermarks(), "retired", new InputType())
            .uid("advertisers-source"),
        sinks());
  }

  /** Adds the source of the impressions and, if the roster is a topic, of its updates. */
  public DataStream<Input> inputs(StreamExecutionEnvironment env, boolean finishesAtEnd) {
    Backfill backfill = null;
    if (options.untilEnd) {
      try (TopicFacts facts = new TopicFacts(kafka, Duration.ofMinutes(1))) {
        backfill =
            new Backfill(
                facts.ends(facts.layoutOf(topics.impressions()).partitions()), finishesAtEnd);
      }
    }
    var read =
        new InputTopics(
            kafka,
            topics.impressions(),
            impressionFormat,
            topology.allocation().roster() instanceof RosterTopic roster ? roster : null,
            options.group().id(),
            start,
            doubleBillingGuard);
    var source = new ClockedKafkaSource(read, options.idleTimeout, backfill);
    return env.fromSource(source, WatermarkStrategy.noWatermarks(), "impressions", new InputType())
        .uid("impressions-source");
  }

  public Topology.Sinks sinks() {
    return new Topology.Sinks(
        sink(topics.decisions(), Decision.getClassSchema(), "decisions"),
        sink(topics.metrics(), metricsSchema(), "metrics"),
        sink(topics.rejected(), Rejection.getClassSchema(), "rejected"));
  }

  /**
   * Chooses the generation of the metrics records. Consumers of plain Avro can read only the
   * generation that they were built for. In avro2, a record with reservations is of the third
   * generation in any case. A registry that the job may not write to has only the third generation,
   * if it was filled for release 3.
   */
  private Schema metricsSchema() {
    BeaconSettings beaconSettings = topology.allocation().rules().beaconSettings();
    if (beaconSettings != null && sinks.format().kind() != TopicFormat.Kind.AVRO) {
      return MetricsV4.getClassSchema();
    }
    return switch (sinks.format().kind()) {
      case AVRO -> Metrics.getClassSchema();
      case AVRO2 ->
          topology.allocation().rules().optimum() == null
              ? MetricsV2.getClassSchema()
              : MetricsV3.getClassSchema();
      case CONFLUENT ->
          requireNonNull(sinks.format().registry()).registration().isAutomatic()
              ? MetricsV4.getClassSchema()
              : MetricsV3.getClassSchema();
      default -> MetricsV4.getClassSchema();
    };
  }

  private <T extends SpecificRecord> Sink<T> sink(String topic, Schema schema, String role) {
    return sinks.to(topic, schema, role, setup.largestRecord(topic));
  }
}

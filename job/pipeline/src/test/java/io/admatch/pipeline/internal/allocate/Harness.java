package io.admatch.pipeline.internal.allocate;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.events.Generations;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.compat.KeyedStateOperator;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Rejection;
import io.admatch.schema.Scope;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.formats.avro.typeutils.AvroSerializer;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.clusterframework.types.ResourceID;
import org.apache.flink.runtime.executiongraph.ExecutionAttemptID;
import org.apache.flink.runtime.metrics.MetricRegistry;
import org.apache.flink.runtime.metrics.groups.TaskManagerMetricGroup;
import org.apache.flink.runtime.metrics.util.TestingMetricRegistry;
import org.apache.flink.runtime.operators.testutils.MockEnvironment;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.runtime.state.storage.JobManagerCheckpointStorage;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.mailbox.Mail;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** The allocating operator in Flink's test harness, with its output kept across restores. */
final class Harness implements AutoCloseable {
  static final long START = Instant.parse("2026-03-02T00:00:00Z").toEpochMilli();
  static final long MINUTE = 60_000;
  static final long HOUR = 60 * MINUTE;
  static final long DAY = 24 * HOUR;

  static final int KEY_GROUPS = 8;

  enum Backend {
    HASHMAP,
    ROCKSDB
  }

  final List<Decision> decisions = new ArrayList<>();
  final List<MetricsV4> metrics = new ArrayList<>();
  final List<Rejection> rejections = new ArrayList<>();

  // What the next start or restore uses.
  Strategy strategy;
  Periods periods = new Periods(Duration.ofDays(1), ZoneOffset.UTC);
  Duration window = Duration.ofMinutes(1);
  Duration lateness = Duration.ofMinutes(5);
  Duration deduplication = Duration.ZERO;
  RosterSource roster;
  boolean seedIsDrawn;
  boolean batches;
  int parallelism = 1;
  int subtask;

  private final Backend backend;
  private KeyedStateOperator<Input, Decision> operator;
  private KeyedOneInputStreamOperatorTestHarness<String, Input, Decision> flink;
  private MockEnvironment environment;
  private final Map<String, Metric> registered = new HashMap<>();
  private long counter;

  Harness(Policy policy, Backend backend, Advertiser... sports) {
    this.strategy = new Strategy(policy, 1);
    this.backend = backend;
    this.roster = file(sports);
  }

  static RosterSource file(Advertiser... sports) {
    return new RosterSource.Fixed(
        sports.length == 0 ? Map.of() : Map.of("sports", List.of(sports)));
  }

  Harness start() throws Exception {
    return start(null);
  }

  Harness start(OperatorSubtaskState state) throws Exception {
    AllocateFunction function =
        new AllocateFunction(
            new AllocationSettings(
                new MarketRules(strategy, periods, window, lateness, deduplication, null),
                roster,
                seedIsDrawn,
                true,
                batches));
    operator = batches ? new BatchingOperator(function) : new KeyedStateOperator<>(function);
    flink =
        new KeyedOneInputStreamOperatorTestHarness<>(
            operator, Input::segment, Types.STRING, environment());
    flink.setStateBackend(
        backend == Backend.HASHMAP ? new HashMapStateBackend() : new EmbeddedRocksDBStateBackend());
    flink.setCheckpointStorage(new JobManagerCheckpointStorage());
    flink.setup(new AvroSerializer<>(Decision.class));
    flink.initializeState(state);
    flink.open();
    return this;
  }

  /** One that lets {@link #gauge} see the operator's metrics. */
  private MockEnvironment environment() {
    MetricRegistry registry =
        TestingMetricRegistry.builder()
            .setRegisterConsumer((metric, name, group) -> registered.put(name, metric))
            .build();
    environment =
        MockEnvironment.builder()
            .setMaxParallelism(KEY_GROUPS)
            .setParallelism(parallelism)
            .setSubtaskIndex(subtask)
            .setManagedMemorySize(3 << 20)
            .setBufferSize(1024)
            .setMetricGroup(
                TaskManagerMetricGroup.createTaskManagerMetricGroup(
                        registry, "localhost", ResourceID.generate())
                    .addJob(new JobID(), "admatch")
                    .addTask(ExecutionAttemptID.randomId(), "allocate"))
            .build();
    return environment;
  }

  Object gauge(String name) {
    return ((Gauge<?>) registered.get(name)).getValue();
  }

  OperatorSubtaskState checkpoint() throws Exception {
    flink.prepareSnapshotPreBarrier(++counter);
    collect();
    return flink.snapshot(counter, 0);
  }

  /** Checkpoints, and goes on with a new operator that has only that state. */
  void restore() throws Exception {
    OperatorSubtaskState state = checkpoint();
    close();
    start(state);
  }

  /** Returns the ASSIGN or PASS that the impression gets. */
  Decision offer(String segment, long timestamp, double weight) throws Exception {
    int index = decisions.size();
    send(new Input.Impression("i" + index, segment, timestamp, weight));
    return decisions.get(index);
  }

  Decision offer(long timestamp, double weight) throws Exception {
    return offer("sports", timestamp, weight);
  }

  void update(String id, Advertiser terms) throws Exception {
    send(new Input.RosterUpdate("sports", id, terms, 0, 100 + counter++));
  }

  void send(Input input) throws Exception {
    flink.processElement(new StreamRecord<>(input));
    collect();
  }

  void watermark(long time) throws Exception {
    flink.processWatermark(time);
    collect();
  }

  /** Runs the mail that is waiting now, as a task does before each poll of its input. */
  void runMail() throws Exception {
    for (Mail mail : flink.getTaskMailbox().drain()) {
      mail.run();
    }
    collect();
  }

  /** Runs mail until there is none, as a task does that has no input. */
  void idle() throws Exception {
    while (flink.getTaskMailbox().hasMail()) {
      runMail();
    }
  }

  void passMillis(long millis) throws Exception {
    flink.setProcessingTime(flink.getProcessingTime() + millis);
  }

  private void collect() {
    decisions.addAll(flink.extractOutputValues());
    flink.getOutput().clear();
    var side = flink.getSideOutput(AllocateFunction.METRICS);
    while (side != null && !side.isEmpty()) {
      metrics.add(side.poll().getValue());
    }
    var rejected = flink.getSideOutput(DivertRejections.REJECTED);
    while (rejected != null && !rejected.isEmpty()) {
      rejections.add(rejected.poll().getValue());
    }
  }

  List<Metrics> metrics(Scope scope) {
    return metricsV3(scope).stream()
        .map(record -> (Metrics) Generations.convert(record, Metrics.getClassSchema()))
        .toList();
  }

  List<MetricsV4> metricsV3(Scope scope) {
    return metrics.stream().filter(record -> record.getScope() == scope).toList();
  }

  /** The names of the states that hold anything, and "timers" if there are any. */
  List<String> leftovers() {
    Stream<String> states =
        Stream.of(
                "periods",
                "journal",
                "histories",
                "flights",
                "pacing",
                "contracts",
                "superseded",
                "seen-ids",
                "seen-clock")
            .filter(name -> !operator.segmentsWithState(name).isEmpty());
    int timers = flink.numEventTimeTimers() + flink.numProcessingTimeTimers();
    return Stream.concat(states, timers > 0 ? Stream.of("timers") : Stream.empty()).toList();
  }

  @Override
  public void close() throws Exception {
    flink.close();
    environment.close();
  }
}

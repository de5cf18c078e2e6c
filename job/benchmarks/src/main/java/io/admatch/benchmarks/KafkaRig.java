package io.admatch.benchmarks;

import static java.util.stream.Collectors.toMap;

import io.admatch.cli.Admatch;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.cli.internal.run.Feeder;
import io.admatch.cli.internal.run.LiveRun;
import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.kafka.KafkaAccess;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.pipeline.internal.live.LiveJob;
import io.admatch.pipeline.internal.live.LiveOptions;
import io.admatch.pipeline.internal.live.Parsers;
import io.admatch.replay.internal.LocalFlink;
import io.admatch.replay.internal.ScratchFolder;
import io.admatch.schema.Decision;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.formats.avro.typeutils.AvroTypeInfo;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A broker in this process, and jobs with the settings of {@code admatch run} against it. */
final class KafkaRig implements AutoCloseable {
  private final ScratchFolder scratch = new ScratchFolder();
  private final LocalBroker broker = new LocalBroker(0, scratch.resolve("kafka"), Map.of());
  private int names;

  /**
   * A running job.
   *
   * @param decisions the topic of its decisions
   */
  record Job(String decisions, CompletableFuture<?> result, Runnable stopper) {
    void cancel() {
      stopper.run();
      result.handle((done, cancelled) -> done).join();
    }
  }

  /** Starts a job that reads the given load. */
  interface Starter {
    Job start(Staged load) throws Exception;
  }

  /** Where a load's impressions and roster are. */
  record Staged(String topic, Path advertisers, Duration period, long impressions) {}

  KafkaRig() throws Exception {}

  KafkaAccess access() {
    return broker.access();
  }

  /** Publishes a load to a new topic. */
  Staged stage(Load load) throws IOException {
    return stage(load, load.impressions().get());
  }

  /** Publishes other records in place of a load's own. Each counts as an impression in a rate. */
  Staged stage(Load load, Stream<? extends Input.Traffic> traffic) throws IOException {
    String topic = "impressions-" + names++;

    LongAdder count = new LongAdder();
    try (Feeder feeder = new Feeder(access())) {
      var publisher = feeder.publisher(topic, TopicFormat.AVRO, Double.POSITIVE_INFINITY);
      traffic.forEach(publisher.andThen(sent -> count.increment()));
      feeder.flush();
    }
    return new Staged(topic, write(load.roster()), load.period(), count.sum());
  }

  /** Pairs a load's impressions with another roster. */
  Staged with(Staged load, Map<String, List<Advertiser>> roster) throws IOException {
    return new Staged(load.topic(), write(roster), load.period(), load.impressions());
  }

  private Path write(Map<String, List<Advertiser>> roster) throws IOException {
    Path path = scratch.resolve("roster-" + names++);
    try (OutputFolder folder = new OutputFolder(path, List.of(), false)) {
      TrafficFiles.write(folder, "", roster, Stream.empty());
      folder.commit();
    }
    return path.resolve(TrafficFiles.NAMES.get(0));
  }

  private List<String> flagsFor(Staged load, String decisions, String... more) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--bootstrap-servers=" + broker.address(),
                "--impressions-topic=" + load.topic(),
                "--decisions-topic=" + decisions,
                // A job refuses to start on a metrics topic that another job has written to.
                "--metrics-topic=metrics-of-" + decisions,
                "--period=" + load.period().toSeconds() + "s",
                "--checkpoint-dir=" + scratch.resolve(decisions),
                "--seed=1"));
    flags.addAll(List.of(more));
    if (flags.stream().noneMatch(flag -> flag.startsWith("--advertisers-topic"))) {
      flags.add("--advertisers=" + load.advertisers());
    }
    return flags;
  }

  /** Starts the real job or, given a baseline, that function between the same source and sink. */
  Job start(Staged load, @Nullable PassThrough baseline, String... flags) throws Exception {
    return start(load, baseline, LiveJob.Mechanisms.ALL, flags);
  }

  Job start(
      Staged load, @Nullable PassThrough baseline, LiveJob.Mechanisms mechanisms, String... flags)
      throws Exception {
    String decisions = "decisions-" + names++;
    String[] arguments = flagsFor(load, decisions, flags).toArray(String[]::new);
    Configuration settings = LiveRun.clusterSettings();
    LiveJob job = new LiveJob(Parsers.parse(new LiveOptions(), arguments), settings, mechanisms);
    settings.addAll(job.settings());
    job.prepareKafka();
    StreamExecutionEnvironment env = LocalFlink.environment(settings);
    if (baseline == null) {
      job.build(env, true);
    } else {
      job.inputs(env, true)
          .keyBy(Input::segment, Types.STRING)
          .process(baseline, new AvroTypeInfo<>(Decision.class))
          .uid("pass-through")
          .sinkTo(job.sinks().decisions())
          .uid("decisions-sink");
    }
    JobClient client = env.executeAsync();
    return new Job(decisions, client.getJobExecutionResult(), () -> client.cancel().join());
  }

  /** Starts the {@code run} command of a launcher, in a new JVM. */
  Job startLauncher(Path launcher, Staged load, String... flags) throws IOException {
    String decisions = "decisions-" + names++;
    List<String> command = new ArrayList<>(List.of(launcher.toString(), "run"));
    command.addAll(flagsFor(load, decisions, flags));
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    return new Job(decisions, process.onExit(), process::destroy);
  }

  /**
   * Returns the impressions a second from the first decision written to the last, which leaves
   * start-up out.
   */
  double throughput(Staged load, @Nullable PassThrough baseline, String... flags) throws Exception {
    String[] toTheEnd =
        Stream.concat(Stream.of(flags), Stream.of("--until-end")).toArray(String[]::new);
    return awaitThroughput(load, start(load, baseline, toTheEnd));
  }

  /** Waits for a job that was started with {@code --until-end}, and returns its throughput. */
  double awaitThroughput(Staged load, Job job) throws Exception {
    job.result().get();
    return rate(load, job.decisions());
  }

  double stockThroughput(Staged load, PassThrough volume) throws Exception {
    String decisions = "decisions-" + names++;
    try (Admin admin = access().admin()) {
      // Its sink would stamp each decision with the impression's time.
      admin
          .createTopics(
              List.of(
                  new NewTopic(decisions, Optional.empty(), Optional.empty())
                      .configs(Map.of("message.timestamp.type", "LogAppendTime"))))
          .all()
          .get();
    }
    StockJob.start(broker.address(), load.topic(), decisions, scratch.resolve(decisions), volume)
        .getJobExecutionResult()
        .get();
    return rate(load, decisions);
  }

  /** Measures the {@link #throughput} of the {@code run} command of a launcher, in a new JVM. */
  double throughputOf(Path launcher, Staged load, String... flags) throws Exception {
    return throughputOf(List.of(launcher.toString()), load, flags);
  }

  /**
   * Measures the {@link #throughput} of this build in a new JVM. Like a TaskManager, that JVM lacks
   * the launcher's settings for the JIT compiler.
   */
  double throughputWithoutLauncher(Staged load, String... flags) throws Exception {
    return throughputOf(Fork.command("4g", Admatch.class), load, flags);
  }

  private double throughputOf(List<String> program, Staged load, String... flags) throws Exception {
    String decisions = "decisions-" + names++;
    List<String> command = new ArrayList<>(program);
    command.addAll(List.of("run", "--until-end"));
    command.addAll(flagsFor(load, decisions, flags));
    Fork.run(command);
    return rate(load, decisions);
  }

  private double rate(Staged load, String decisions) throws Exception {
    try (Admin admin = access().admin();
        var consumer = access().consumer()) {
      List<TopicPartition> partitions = TopicReader.partitionsOf(decisions, consumer);
      long first = times(admin, partitions, OffsetSpec.forTimestamp(0)).getMin();
      long last = times(admin, partitions, OffsetSpec.maxTimestamp()).getMax();
      admin.deleteTopics(List.of(decisions)).all().get();
      return 1000.0 * load.impressions() / Math.max(1, last - first);
    }
  }

  private static LongSummaryStatistics times(
      Admin admin, List<TopicPartition> partitions, OffsetSpec which) throws Exception {
    var wanted = partitions.stream().collect(toMap(partition -> partition, partition -> which));
    return admin.listOffsets(wanted).all().get().values().stream()
        .mapToLong(ListOffsetsResult.ListOffsetsResultInfo::timestamp)
        .filter(time -> time > 0)
        .summaryStatistics();
  }

  @Override
  public void close() throws IOException {
    try (scratch) {
      broker.close();
    }
  }
}

package io.admatch.benchmarks;

import static java.util.Objects.requireNonNullElse;

import io.admatch.cli.internal.run.JobWatch;
import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.allocate.AllocationSettings;
import io.admatch.pipeline.internal.allocate.Counters;
import io.admatch.pipeline.internal.allocate.RosterSource;
import io.admatch.pipeline.internal.allocate.Topology;
import io.admatch.replay.internal.LocalFlink;
import io.admatch.schema.PassReason;
import io.admatch.state.InputType;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.jspecify.annotations.Nullable;

/** The topology between a generator and no output, so that the heap holds state and little else. */
final class StateRig implements AutoCloseable {
  static final List<String> BACKENDS = List.of("hashmap", "rocksdb");
  static final Duration PERIOD = Duration.ofMinutes(1);

  private static final BlockingQueue<Input.Impression> QUEUE = new ArrayBlockingQueue<>(4096);

  /**
   * Keeps the source moving while there is no traffic. It is late, and so leaves nothing behind.
   */
  private static final Input.Impression FILLER = new Input.Impression("filler", "filler", 0, 0);

  private final Path folder;
  private final JobClient client;
  private final JobWatch counts;
  private long offered;

  /** A savepoint in the backend's own format, which is what a full checkpoint writes. */
  record Snapshot(String path, long bytes, double millis) {}

  StateRig(Topology topology, String backend, Path folder, @Nullable Snapshot from)
      throws Exception {
    this.folder = folder;
    Configuration settings = LocalFlink.defaults().set(StateBackendOptions.STATE_BACKEND, backend);
    settings.addAll(Topology.requiredSettings());
    // As the live job does.
    settings.set(ExecutionOptions.SNAPSHOT_COMPRESSION, true);
    counts = new JobWatch(settings);
    settings.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file:" + folder);
    if (from != null) {
      settings.set(StateRecoveryOptions.SAVEPOINT_PATH, from.path());
    }
    StreamExecutionEnvironment env = LocalFlink.environment(settings);
    DataGeneratorSource<Input> source =
        new DataGeneratorSource<>(
            index -> requireNonNullElse(QUEUE.poll(1, TimeUnit.MILLISECONDS), FILLER),
            Long.MAX_VALUE,
            new InputType());
    WatermarkStrategy<Input> watermarks =
        WatermarkStrategy.<Input>forMonotonousTimestamps()
            .withTimestampAssigner((input, unset) -> ((Input.Impression) input).timestamp());
    topology.build(
        env.fromSource(source, watermarks, "generator").uid("generator"),
        new Topology.Sinks(new DiscardingSink<>(), new DiscardingSink<>(), new DiscardingSink<>()));
    client = env.executeAsync();
  }

  static Topology topology(
      Map<String, List<Advertiser>> roster, Policy policy, Duration deduplication) {
    Periods periods = new Periods(PERIOD, ZoneOffset.UTC);
    return new Topology(
        new AllocationSettings(
            new MarketRules(
                new Strategy(policy, 1), periods, PERIOD, Duration.ZERO, deduplication, null),
            new RosterSource.Fixed(roster),
            /* seedIsDrawn= */ false,
            /* emitsNoGain= */ true,
            /* batches= */ false));
  }

  /** Returns once all the impressions have been decided. */
  void decide(Stream<Input.Impression> impressions) throws Exception {
    for (Iterator<Input.Impression> each = impressions.iterator(); each.hasNext(); offered++) {
      if (!QUEUE.offer(each.next(), 1, TimeUnit.MINUTES)) {
        throw new IllegalStateException("the job has stopped taking impressions");
      }
    }
    while (counts.total(Counters.ASSIGNMENTS)
            + counts.total(Counters.name(Counters.PASSES, PassReason.NO_GAIN))
        < offered) {
      Thread.sleep(10);
    }
  }

  long holdings() {
    return counts.total(Counters.ASSIGNMENTS) - counts.total(Counters.DISPOSALS);
  }

  Snapshot snapshot() throws Exception {
    long start = System.nanoTime();
    String path = client.triggerSavepoint("file:" + folder, SavepointFormatType.NATIVE).get();
    double millis = (System.nanoTime() - start) / 1e6;
    return new Snapshot(path, FileUtils.sizeOfDirectory(new File(URI.create(path))), millis);
  }

  static long heapInUse() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  @Override
  public void close() {
    client.cancel().join();
    client.getJobExecutionResult().handle((result, cancelled) -> result).join();
  }
}

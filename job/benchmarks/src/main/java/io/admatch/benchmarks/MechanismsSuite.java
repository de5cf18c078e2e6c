package io.admatch.benchmarks;

import static io.admatch.benchmarks.ThroughputSuite.PARALLELISM_TWO;

import io.admatch.pipeline.internal.live.LiveJob.Mechanisms;
import io.admatch.replay.internal.ScratchFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Measures the job with and without each of its mechanisms for speed. */
final class MechanismsSuite {
  private static final int BUSY_RATE = 40_000;

  private record Setup(String name, Mechanisms mechanisms, Path kafkaProperties) {
    KafkaRig.Job start(KafkaRig rig, KafkaRig.Staged load, boolean untilEnd) throws Exception {
      return rig.start(
          load,
          null,
          mechanisms,
          PARALLELISM_TWO,
          "--kafka-properties=" + kafkaProperties,
          "--until-end=" + untilEnd);
    }
  }

  private MechanismsSuite() {}

  static void run(Bench bench) throws Exception {
    try (ScratchFolder scratch = new ScratchFolder();
        KafkaRig rig = new KafkaRig()) {
      Path defaults = Files.writeString(scratch.resolve("defaults"), "");
      Path shortLingerFile = Files.writeString(scratch.resolve("short"), "linger.ms=2");
      Path longLingerFile = Files.writeString(scratch.resolve("long"), "linger.ms=100");
      List<Setup> setups =
          List.of(
              new Setup("the job", Mechanisms.ALL, defaults),
              new Setup("without Linger", new Mechanisms(true, false), defaults),
              // Without WhenIdle, the job could not tell a backlog, and would always have to wait.
              new Setup("without WhenIdle", new Mechanisms(false, false), longLingerFile),
              // This job has neither SegmentBatch nor Linger. Linger needs the batch, so the batch
              // cannot be removed alone.
              new Setup("plain settings", new Mechanisms(false, false), defaults));
      KafkaRig.Staged backlog = rig.stage(ThroughputSuite.backlog(bench));
      throughputInNewJvm(bench, rig, backlog, shortLingerFile);
      throughputInWarmJvm(bench, rig, backlog, setups);
      LatencyRig timed = new LatencyRig(bench, rig, LatencySuite.WARM_UP_MILLIS);
      for (int rate : new int[] {100, BUSY_RATE}) {
        timed.compare(
            rate,
            setups.stream()
                .map(
                    setup ->
                        new LatencyRig.Variant(
                            setup.name(),
                            LatencySuite.plainMarket(),
                            load -> setup.start(rig, load, false)))
                .toArray(LatencyRig.Variant[]::new));
      }
    }
  }

  /**
   * Measures what Linger adds in a new JVM, as after a restart. {@code admatch run} cannot turn
   * Linger off, but linger.ms=2 has that effect, because the linger then never rises.
   */
  private static void throughputInNewJvm(
      Bench bench, KafkaRig rig, KafkaRig.Staged load, Path shortLingerFile) throws Exception {
    bench.heading("Kafka to exactly-once Kafka, doubling, in a new JVM: impressions a second");
    List<Bench.Series> series =
        bench.alternate(
            false,
            new Bench.Variant(
                "the job", () -> rig.throughputWithoutLauncher(load, PARALLELISM_TWO)),
            new Bench.Variant(
                "without Linger",
                () ->
                    rig.throughputWithoutLauncher(
                        load, PARALLELISM_TWO, "--kafka-properties=" + shortLingerFile)));
    bench.ratio(series.get(1), series.get(0));
  }

  private static void throughputInWarmJvm(
      Bench bench, KafkaRig rig, KafkaRig.Staged load, List<Setup> setups) throws Exception {
    Bench.Variant[] variants =
        setups.stream()
            .map(
                setup ->
                    new Bench.Variant(
                        setup.name(),
                        () -> rig.awaitThroughput(load, setup.start(rig, load, true))))
            .toArray(Bench.Variant[]::new);
    // The whole job warms up the code of all the others.
    variants[0].measure().call();
    bench.heading("Kafka to exactly-once Kafka, doubling: impressions a second");
    List<Bench.Series> series = bench.alternate(false, variants);
    series.stream().skip(1).forEach(without -> bench.ratio(without, series.get(0)));
  }
}

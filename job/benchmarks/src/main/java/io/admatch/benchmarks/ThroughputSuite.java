package io.admatch.benchmarks;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.terminal.Figures;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Kafka to exactly-once Kafka, as fast as it goes. */
final class ThroughputSuite {
  static final String PARALLELISM_TWO = "--parallelism=2";
  private static final String ROCKSDB = "--state-backend=rocksdb";

  private ThroughputSuite() {}

  static GeneratedTraffic traffic(long size, int periods) {
    return new GeneratedTraffic(
        GeneratedTraffic.numbered(1000), 20, 250, size, Duration.ofMinutes(5), periods, 1);
  }

  /** Ten million impressions over two periods, so that adaptive has a history for the second. */
  static Load backlog(Bench bench) {
    return Load.of(traffic(bench.size(10_000_000), 2));
  }

  static void manySegments(Bench bench, Load load) throws Exception {
    PassThrough baseline = load.passThrough();
    try (KafkaRig rig = new KafkaRig()) {
      KafkaRig.Staged staged = stage(bench, rig, load, baseline);
      // The stock job reads one schema only.
      KafkaRig.Staged plain = load.isFirstGeneration() ? staged : rig.stage(load.firstGeneration());
      List<Bench.Series> series =
          bench.alternate(
              true,
              new Bench.Variant(
                  "pass-through", () -> rig.throughput(staged, baseline, PARALLELISM_TWO)),
              new Bench.Variant("doubling", () -> rig.throughput(staged, null, PARALLELISM_TWO)),
              new Bench.Variant(
                  "adaptive",
                  () -> rig.throughput(staged, null, PARALLELISM_TWO, "--policy=adaptive")),
              new Bench.Variant(
                  "pass-through on RocksDB",
                  () -> rig.throughput(staged, baseline.updatingState(), PARALLELISM_TWO, ROCKSDB)),
              new Bench.Variant(
                  "doubling on RocksDB",
                  () -> rig.throughput(staged, null, PARALLELISM_TWO, ROCKSDB)),
              new Bench.Variant("doubling at parallelism 1", () -> rig.throughput(staged, null)),
              new Bench.Variant("stock job", () -> rig.stockThroughput(plain, baseline)));
      bench.ratio(series.get(1), series.get(6));
      bench.ratio(series.get(1), series.get(0));
      bench.ratio(series.get(2), series.get(1));
      bench.ratio(series.get(4), series.get(3));
      bench.ratio(series.get(1), series.get(5));
    }
  }

  /** Every id is new, and so is written to state. */
  static void deduplication(Bench bench) throws Exception {
    try (KafkaRig rig = new KafkaRig()) {
      KafkaRig.Staged staged = rig.stage(Load.of(traffic(bench.size(4_000_000), 2)));
      bench.heading("Kafka to exactly-once Kafka with --deduplicate 2m: impressions a second");
      String flag = "--deduplicate=2m";
      List<Bench.Series> series =
          bench.alternate(
              true,
              new Bench.Variant("off", () -> rig.throughput(staged, null, PARALLELISM_TWO)),
              new Bench.Variant(
                  "on hashmap", () -> rig.throughput(staged, null, PARALLELISM_TWO, flag)),
              new Bench.Variant(
                  "on RocksDB",
                  () -> rig.throughput(staged, null, PARALLELISM_TWO, flag, ROCKSDB)));
      bench.ratio(series.get(1), series.get(0));
      bench.ratio(series.get(2), series.get(0));
    }
  }

  /** Publishes a load, and prints the heading that describes it. */
  private static KafkaRig.Staged stage(Bench bench, KafkaRig rig, Load load, PassThrough baseline)
      throws IOException {
    KafkaRig.Staged staged = rig.stage(load);
    bench.heading(
        "Kafka to exactly-once Kafka, %s, %s, %s assigned: impressions a second"
            .formatted(
                Figures.count(load.roster().size(), "segment"),
                Figures.count(staged.impressions(), "impression"),
                Figures.percent(baseline.assignedShare)));
    return staged;
  }

  /** The small segment has a hundred periods, so that the same share of impressions is assigned. */
  static void hotSegment(Bench bench) throws Exception {
    try (KafkaRig rig = new KafkaRig()) {
      KafkaRig.Staged small = rig.stage(hot(bench, 500, 100));
      KafkaRig.Staged large = rig.stage(hot(bench, 50_000, 1));
      for (String backend : List.of("hashmap", "rocksdb")) {
        String flag = "--state-backend=" + backend;
        bench.heading("One hot segment on " + backend + ": impressions a second");
        List<Bench.Series> series =
            bench.alternate(
                backend.equals("hashmap"),
                new Bench.Variant("10,000 slots", () -> rig.throughput(small, null, flag)),
                new Bench.Variant("1,000,000 slots", () -> rig.throughput(large, null, flag)));
        bench.ratio(series.get(1), series.get(0));
      }
    }
  }

  private static Load hot(Bench bench, int capacity, int periods) {
    Duration period = Duration.ofMinutes(1);
    return Load.of(
        new GeneratedTraffic(
            List.of("hot"), 20, capacity, bench.size(8_000_000), period, periods, 1));
  }
}

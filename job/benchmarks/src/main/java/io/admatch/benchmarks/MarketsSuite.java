package io.admatch.benchmarks;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import java.time.Duration;
import java.util.List;

/** The planned policy with prices and with targeting. */
final class MarketsSuite {

  private static final String PLANNED = "--policy=planned";

  private MarketsSuite() {}

  static void run(Bench bench) throws Exception {
    GeneratedTraffic traffic =
        new GeneratedTraffic(
            GeneratedTraffic.numbered(100),
            20,
            250,
            bench.size(10_000_000),
            Duration.ofMinutes(5),
            1,
            1);
    try (KafkaRig rig = new KafkaRig()) {
      KafkaRig.Staged plain = rig.stage(Load.of(traffic));
      KafkaRig.Staged priced = rig.stage(Load.of(traffic.withKind(GeneratedTraffic.Kind.PRICED)));
      KafkaRig.Staged targeted =
          rig.stage(Load.of(traffic.withKind(GeneratedTraffic.Kind.TARGETED)));
      bench.heading(
          "Kafka to exactly-once Kafka, 100 segments of 20 advertisers: impressions a second");
      List<Bench.Series> series =
          bench.alternate(
              true,
              new Bench.Variant(
                  "doubling, no prices",
                  () -> rig.throughput(plain, null, ThroughputSuite.PARALLELISM_TWO)),
              new Bench.Variant(
                  "planned, priced",
                  () -> rig.throughput(priced, null, ThroughputSuite.PARALLELISM_TWO, PLANNED)),
              new Bench.Variant(
                  "planned, targeted",
                  () -> rig.throughput(targeted, null, ThroughputSuite.PARALLELISM_TWO, PLANNED)));
      bench.ratio(series.get(1), series.get(0));
      bench.ratio(series.get(2), series.get(1));
    }
  }
}

package io.admatch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Periods;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;

/** The planned policy with prices and with targeting. */
final class MarketsSuite {

  private static final String PLANNED = "--policy=planned";

  private MarketsSuite() {}

  static void run(Bench bench) throws Exception {
    onKafka(bench);
    inTheCore(bench);
  }

  private static void onKafka(Bench bench) throws Exception {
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
      KafkaRig.Staged priced = rig.stage(Load.of(traffic.as(GeneratedTraffic.Kind.PRICED)));
      KafkaRig.Staged targeted = rig.stage(Load.of(traffic.as(GeneratedTraffic.Kind.TARGETED)));
      bench.heading(
          "Kafka to exactly-once Kafka, 100 segments of 20 advertisers: impressions a second");
      List<Bench.Series> series =
          bench.alternate(
              true,
              new Bench.Variant(
                  "doubling, no prices", () -> rig.throughput(plain, null, ThroughputSuite.TWO)),
              new Bench.Variant(
                  "planned, priced",
                  () -> rig.throughput(priced, null, ThroughputSuite.TWO, PLANNED)),
              new Bench.Variant(
                  "planned, targeted",
                  () -> rig.throughput(targeted, null, ThroughputSuite.TWO, PLANNED)));
      bench.ratio(series.get(1), series.get(0), "target at least 0.6");
      bench.ratio(series.get(2), series.get(1), "target at least 0.8");
    }
  }

  private static void inTheCore(Bench bench) throws Exception {
    int size = bench.size(100_000);
    bench.heading("planned on one targeted segment of 5,000 slots: ns an impression");
    List<Bench.Series> growth =
        bench.alternate(
            true,
            Stream.of(100, 1000)
                .map(
                    count ->
                        new Bench.Variant(
                            Figures.count(count, "advertiser"),
                            () ->
                                play(count, size / 4, GeneratedTraffic.Kind.TARGETED).nanos()
                                    * 4
                                    / size))
                .toArray(Bench.Variant[]::new));
    bench.ratio(growth.get(1), growth.get(0), "target at most 10");
    bench.heading(
        "The longest that planned takes for one priced impression, its plan included: ms; target at most 50");
    bench.alternate(
        true,
        new Bench.Variant(
            "100 advertisers",
            () -> play(100, size, GeneratedTraffic.Kind.PRICED).longestNanos() / 1e6));
    bench.heading("Saved state of that segment with 20 advertisers: KB");
    List<Bench.Series> state =
        bench.alternate(
            false,
            Stream.of(size, 10 * size)
                .map(
                    count ->
                        new Bench.Variant(
                            Figures.count(count, "impression"),
                            () -> play(20, count, GeneratedTraffic.Kind.PRICED).savedBytes() / 1e3))
                .toArray(Bench.Variant[]::new));
    bench.ratio(state.get(1), state.get(0), "target level");
  }

  private static Played play(int advertisers, int size, GeneratedTraffic.Kind kind) {
    GeneratedTraffic traffic =
        new GeneratedTraffic(
            List.of("news"), advertisers, 5000 / advertisers, size, Duration.ofDays(1), 1, 1, kind);
    Periods days = new Periods(traffic.period(), ZoneOffset.UTC);
    return Played.of(
        new MarketRules(new Strategy(Policy.PLANNED, 1), days, traffic.period(), Duration.ZERO),
        requireNonNull(traffic.roster().get("news")),
        traffic.impressions());
  }
}

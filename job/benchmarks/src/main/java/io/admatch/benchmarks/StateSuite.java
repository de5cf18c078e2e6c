package io.admatch.benchmarks;

import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.input.Input;
import io.admatch.job.Topology;
import io.admatch.live.Scratch;
import io.admatch.market.MarketRules;
import io.admatch.market.Periods;
import io.admatch.state.RosterSource;
import io.admatch.terminal.Figures;
import io.admatch.terminal.TextTable;
import io.admatch.traffic.Traffic;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;

/** What state costs, and that it goes away. */
final class StateSuite {
  private static final List<String> BACKENDS = List.of("hashmap", "rocksdb");
  private static final Duration PERIOD = Duration.ofMinutes(1);

  private StateSuite() {}

  static void sizing(Bench bench) throws Exception {
    bench.heading("State of one open period, 20 advertisers a segment, above an empty job's");
    TextTable table =
        new TextTable(
            2,
            "backend",
            "policy",
            "segments",
            "holdings",
            "heap MB",
            "checkpoint MB",
            "checkpoint ms",
            "restore ms");
    int many = bench.size(100_000);
    Traffic deep =
        new Traffic(
            Traffic.numbered(bench.size(200)), 20, 250, bench.size(4_000_000), PERIOD, 1, 1);
    Traffic wide = new Traffic(Traffic.numbered(many), 20, 250, 5L * many, PERIOD, 1, 1);
    for (String backend : bench.quick() ? BACKENDS.subList(0, 1) : BACKENDS) {
      table.add(size(deep, Policy.DOUBLING, backend));
      if (!bench.quick()) {
        table.add(size(deep, Policy.ADAPTIVE, backend));
        table.add(size(wide, Policy.DOUBLING, backend));
      }
    }
    table.print(bench.out());
  }

  private static String[] size(Traffic traffic, Policy policy, String backend) throws Exception {
    Topology topology = topology(traffic.roster(), policy);
    try (Scratch scratch = new Scratch()) {
      StateRig.Snapshot empty;
      StateRig.Snapshot full;
      long heap;
      long holdings;
      try (StateRig rig = new StateRig(topology, backend, scratch.resolve("state"), null)) {
        rig.decide(traffic.impressions().limit(1));
        empty = rig.snapshot();
        long emptyHeap = StateRig.heapInUse();
        rig.decide(traffic.impressions().skip(1));
        full = rig.snapshot();
        heap = StateRig.heapInUse() - emptyHeap;
        holdings = rig.holdings();
      }
      double restore =
          millisToFirstDecision(topology, backend, full, traffic, scratch)
              - millisToFirstDecision(topology, backend, empty, traffic, scratch);
      return new String[] {
        backend,
        policy.toString(),
        Figures.count(traffic.segments().size()),
        Figures.count(holdings),
        Bench.figure(heap / 1e6),
        Bench.figure((full.bytes() - empty.bytes()) / 1e6),
        Bench.figure(full.millis()),
        Bench.figure(restore)
      };
    }
  }

  private static double millisToFirstDecision(
      Topology topology, String backend, StateRig.Snapshot from, Traffic traffic, Scratch scratch)
      throws Exception {
    long start = System.nanoTime();
    try (StateRig rig = new StateRig(topology, backend, scratch.resolve("state"), from)) {
      rig.decide(traffic.impressions().limit(1));
      return (System.nanoTime() - start) / 1e6;
    }
  }

  /** Each period has 50 segments, of which 25 are new. Adaptive has the most to forget. */
  static void soak(Bench bench) throws Exception {
    int periods = bench.quick() ? 4 : 200;
    int every = bench.quick() ? 2 : 25;
    List<String> segments = Traffic.numbered(25 * (periods + 1));
    Topology topology =
        topology(new Traffic(segments, 20, 10, 0, PERIOD, 1, 1).roster(), Policy.ADAPTIVE);
    for (String backend : BACKENDS) {
      bench.heading("Soak of " + periods + " periods with changing segments, on " + backend);
      TextTable table = new TextTable(0, "periods", "heap MB", "checkpoint KB");
      try (Scratch scratch = new Scratch();
          StateRig rig = new StateRig(topology, backend, scratch.resolve("state"), null)) {
        for (int period = 0; period < periods; period++) {
          List<String> active = segments.subList(25 * period, 25 * period + 50);
          long shift = period * PERIOD.toMillis();
          rig.decide(
              new Traffic(active, 20, 10, bench.size(20_000), PERIOD, 1, period)
                  .impressions()
                  .map(
                      a ->
                          new Input.Arrival(
                              a.id(), a.segment(), a.timestamp() + shift, a.weight())));
          // Every period is saved, so that there is something to delete when it closes.
          long bytes = rig.snapshot().bytes();
          if ((period + 1) % every == 0) {
            table.add(
                "" + (period + 1),
                Bench.figure(StateRig.heapInUse() / 1e6),
                Bench.figure(bytes / 1e3));
          }
        }
      }
      table.print(bench.out());
    }
  }

  private static Topology topology(Map<String, List<Advertiser>> roster, Policy policy) {
    Periods periods = new Periods(PERIOD, ZoneOffset.UTC);
    return new Topology(
        new MarketRules(new Strategy(policy, 1), periods, PERIOD, Duration.ZERO),
        new RosterSource.Fixed(roster),
        true,
        false);
  }
}

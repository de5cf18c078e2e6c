package io.admatch.benchmarks;

import static io.admatch.benchmarks.StateRig.PERIOD;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.TextTable;
import io.admatch.core.Policy;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.allocate.Topology;
import io.admatch.replay.internal.ScratchFolder;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * Measures what state costs. The heap, the size and the time to restore are above an empty job's,
 * and a native savepoint stands in for a full checkpoint. Each row has its own JVM, whose heap
 * holds nothing of an earlier job.
 */
final class SizingSuite {

  private SizingSuite() {}

  static void run(Bench bench) throws Exception {
    bench.heading(
        "State of one open period, 20 advertisers a segment, above an empty job's; one run");
    TextTable table =
        new TextTable(
            2,
            "backend",
            "policy",
            "ids kept",
            "segments",
            "holdings",
            "heap MB",
            "checkpoint MB",
            "checkpoint ms",
            "restore ms");
    for (String backend : bench.quick() ? List.of("hashmap") : StateRig.BACKENDS) {
      table.add(row(backend, Policy.DOUBLING, bench.size(200), bench.size(4_000_000), false));
      if (!bench.quick()) {
        table.add(row(backend, Policy.DOUBLING, 200, 4_000_000, true));
        table.add(row(backend, Policy.PLANNED, 200, 4_000_000, false));
        table.add(row(backend, Policy.DOUBLING, 100_000, 500_000, false));
      }
    }
    table.print(bench.out());
  }

  private static String[] row(
      String backend, Policy policy, int segments, int impressions, boolean deduplicates)
      throws Exception {
    return Fork.run(
            "4g",
            SizingSuite.class,
            backend,
            policy.name(),
            "" + segments,
            "" + impressions,
            "" + deduplicates)
        .strip()
        .split("\t");
  }

  /**
   * Prints one row. The arguments are the backend, policy, segments, impressions and whether to
   * deduplicate.
   */
  public static void main(String... row) throws Exception {
    List<String> segments = GeneratedTraffic.numbered(Integer.parseInt(row[2]));
    GeneratedTraffic traffic =
        new GeneratedTraffic(segments, 20, 250, Long.parseLong(row[3]), PERIOD, 1, 1);
    Policy policy = Policy.valueOf(row[1]);
    System.out.println(
        String.join(
            "\t",
            size(
                policy == Policy.PLANNED ? traffic.withKind(GeneratedTraffic.Kind.PRICED) : traffic,
                policy,
                row[0],
                Boolean.parseBoolean(row[4]))));
    System.exit(0);
  }

  private static String[] size(
      GeneratedTraffic traffic, Policy policy, String backend, boolean deduplicates)
      throws Exception {
    Topology topology =
        StateRig.topology(
            traffic.roster(), policy, deduplicates ? Duration.ofHours(1) : Duration.ZERO);
    try (ScratchFolder scratch = new ScratchFolder()) {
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
        Figures.count(deduplicates ? traffic.size() : 0),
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
      Topology topology,
      String backend,
      StateRig.Snapshot from,
      GeneratedTraffic traffic,
      ScratchFolder scratch)
      throws Exception {
    // The garbage of the job before would be collected on this one's time.
    System.gc();
    long start = System.nanoTime();
    try (StateRig rig = new StateRig(topology, backend, scratch.resolve("state"), from)) {
      // An id that the snapshot has seen would be rejected, and never decided.
      rig.decide(
          Stream.of(
              new Input.Impression("new", traffic.segments().get(0), GeneratedTraffic.START, 1)));
      return (System.nanoTime() - start) / 1e6;
    }
  }
}

package io.admatch.benchmarks;

import static io.admatch.benchmarks.StateRig.PERIOD;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.terminal.TextTable;
import io.admatch.core.Offer;
import io.admatch.core.Policy;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.allocate.Topology;
import io.admatch.replay.internal.ScratchFolder;
import java.util.List;
import java.util.Map;

/** Measures the heap and the checkpoint over many periods, to show that state goes away. */
final class SoakSuite {
  private SoakSuite() {}

  /**
   * Each period has 50 segments, of which 25 are new. Plans, histories and seen ids must all
   * expire.
   */
  static void run(Bench bench) throws Exception {
    int periods = bench.quick() ? 4 : 200;
    int every = bench.quick() ? 2 : 25;
    List<String> segments = GeneratedTraffic.numbered(25 * (periods + 1));
    GeneratedTraffic market =
        new GeneratedTraffic(segments, 20, 10, 0, PERIOD, periods, 1, GeneratedTraffic.Kind.PRICED);
    Topology topology = StateRig.topology(market.roster(), Policy.PLANNED, PERIOD.dividedBy(2));
    for (String backend : StateRig.BACKENDS) {
      bench.heading("Soak of " + periods + " periods with changing segments, on " + backend);
      TextTable table = new TextTable(0, "periods", "heap MB", "checkpoint KB");
      try (ScratchFolder scratch = new ScratchFolder();
          StateRig rig = new StateRig(topology, backend, scratch.resolve("state"), null)) {
        for (int period = 0; period < periods; period++) {
          List<String> active = segments.subList(25 * period, 25 * period + 50);
          long shift = period * PERIOD.toMillis();
          rig.decide(
              new GeneratedTraffic(
                      active, 20, 10, bench.size(20_000), PERIOD, 1, period, market.kind())
                  .impressions()
                  .map(
                      a ->
                          new Input.Impression(
                              a.segment(),
                              new Offer(
                                  shift + a.id(),
                                  a.timestamp() + shift,
                                  a.weight(),
                                  a.offer().exchangeCpm(),
                                  Map.of(),
                                  null),
                              null)));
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
}

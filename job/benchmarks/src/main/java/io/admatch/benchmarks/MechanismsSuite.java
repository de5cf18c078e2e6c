package io.admatch.benchmarks;

import static io.admatch.benchmarks.ThroughputSuite.PARALLELISM_TWO;

import java.util.List;

/** Measures the job with and without the batching that it does under a backlog. */
final class MechanismsSuite {
  private static final int BUSY_RATE = 40_000;

  private record Setup(String name, boolean batches) {
    KafkaRig.Job start(KafkaRig rig, KafkaRig.Staged load, boolean untilEnd) throws Exception {
      return rig.start(load, null, batches, PARALLELISM_TWO, "--until-end=" + untilEnd);
    }
  }

  private MechanismsSuite() {}

  static void run(Bench bench) throws Exception {
    try (KafkaRig rig = new KafkaRig()) {
      List<Setup> setups =
          List.of(
              new Setup("the job", /* batches= */ true),
              new Setup("without batching", /* batches= */ false));
      throughput(bench, rig, setups);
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

  private static void throughput(Bench bench, KafkaRig rig, List<Setup> setups) throws Exception {
    KafkaRig.Staged load = rig.stage(ThroughputSuite.backlog(bench));
    Bench.Variant[] variants =
        setups.stream()
            .map(
                setup ->
                    new Bench.Variant(
                        setup.name(),
                        () -> rig.awaitThroughput(load, setup.start(rig, load, true))))
            .toArray(Bench.Variant[]::new);
    // The job with batching also warms up the code of the job without it.
    variants[0].measure().call();
    bench.heading("Kafka to exactly-once Kafka, doubling: impressions a second");
    List<Bench.Series> series = bench.alternate(false, variants);
    bench.ratio(series.get(1), series.get(0));
  }
}

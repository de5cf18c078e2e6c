package io.admatch.benchmarks;

import static io.admatch.benchmarks.ThroughputSuite.PARALLELISM_TWO;

import java.util.List;

/** Measures the job with and without the batching that it does under a backlog. */
final class MechanismsSuite {
  private static final int BUSY_RATE = 40_000;
  private static final Setup THE_JOB = new Setup("the job", /* batches= */ true);
  private static final Setup UNBATCHED = new Setup("without batching", /* batches= */ false);

  private record Setup(String name, boolean batches) {
    Bench.Variant throughput(KafkaRig rig, KafkaRig.Staged load) {
      return new Bench.Variant(
          name, () -> rig.awaitThroughput(load, start(rig, load, /* untilEnd= */ true)));
    }

    LatencyRig.Variant latency(KafkaRig rig) {
      return new LatencyRig.Variant(
          name, LatencySuite.plainMarket(), load -> start(rig, load, /* untilEnd= */ false));
    }

    private KafkaRig.Job start(KafkaRig rig, KafkaRig.Staged load, boolean untilEnd)
        throws Exception {
      return rig.start(load, null, batches, PARALLELISM_TWO, "--until-end=" + untilEnd);
    }
  }

  private MechanismsSuite() {}

  static void run(Bench bench) throws Exception {
    try (KafkaRig rig = new KafkaRig()) {
      throughput(bench, rig);
      LatencyRig timed = new LatencyRig(bench, rig, LatencySuite.WARM_UP_MILLIS);
      for (int rate : new int[] {100, BUSY_RATE}) {
        timed.compare(rate, THE_JOB.latency(rig), UNBATCHED.latency(rig));
      }
    }
  }

  private static void throughput(Bench bench, KafkaRig rig) throws Exception {
    KafkaRig.Staged load = rig.stage(ThroughputSuite.backlog(bench));
    Bench.Variant theJob = THE_JOB.throughput(rig, load);
    // The job with batching also warms up the code of the job without it.
    theJob.measure().call();
    bench.heading("Kafka to exactly-once Kafka, doubling: impressions a second");
    List<Bench.Series> series = bench.alternate(false, theJob, UNBATCHED.throughput(rig, load));
    bench.ratio(series.get(1), series.get(0));
  }
}

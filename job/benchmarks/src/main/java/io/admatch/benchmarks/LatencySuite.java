package io.admatch.benchmarks;

import static io.admatch.benchmarks.ThroughputSuite.PARALLELISM_TWO;

import java.time.Duration;
import java.util.stream.Stream;

/** The time from publishing an impression to reading its decision, uncommitted. */
final class LatencySuite {
  /** One checkpoint interval is enough to warm up a JVM that has run other jobs. */
  static final int WARM_UP_MILLIS = 6000;

  private static final Duration DAY = Duration.ofDays(1);
  private static final int BOOK_RATE = 5000;

  private LatencySuite() {}

  static void run(Bench bench) throws Exception {
    try (KafkaRig rig = new KafkaRig()) {
      LatencyRig timed = new LatencyRig(bench, rig, WARM_UP_MILLIS);
      KafkaRig.Starter exactlyOnce = load -> rig.start(load, null, PARALLELISM_TWO);
      for (double rate : new double[] {100, peak(bench, rig) / 10}) {
        timed.compare(
            rate,
            new LatencyRig.Variant(
                "at-least-once",
                plainMarket(),
                load -> rig.start(load, null, PARALLELISM_TWO, "--delivery=at-least-once")),
            new LatencyRig.Variant("exactly-once", plainMarket(), exactlyOnce));
      }
      Book book = new Book(1000, 60, false, BOOK_RATE * DAY.toSeconds(), DAY, 1);
      String[] flags =
          Stream.concat(Stream.of(PARALLELISM_TWO), Stream.of(BooksSuite.FLAGS))
              .toArray(String[]::new);
      timed.compare(
          BOOK_RATE,
          new LatencyRig.Variant("the plain market", plainMarket(), exactlyOnce),
          new LatencyRig.Variant(
              "1,000 orders", Load.of(book), load -> rig.start(load, null, flags)));
    }
  }

  static Load plainMarket() {
    return Load.of(ThroughputSuite.traffic(100_000_000, 1));
  }

  /** Returns the best throughput of four runs, since the first ones also warm up. */
  private static double peak(Bench bench, KafkaRig rig) throws Exception {
    var backlog = rig.stage(ThroughputSuite.backlog(bench));
    double peak = 0;
    for (int run = 0; run < (bench.quick() ? 1 : 4); run++) {
      peak = Math.max(peak, rig.throughput(backlog, null, PARALLELISM_TWO));
    }
    return peak;
  }
}

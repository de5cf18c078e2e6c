package io.admatch.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** The time from publishing an impression to reading its decision, uncommitted. */
record LatencySuite(Bench bench, KafkaRig rig) {
  private static final Duration DAY = Duration.ofDays(1);
  private static final int BOOK_RATE = 5000;

  private record Variant(String name, Callable<LatencyRig.Millis> measure) {}

  static void run(Bench bench) throws Exception {
    try (KafkaRig rig = new KafkaRig()) {
      new LatencySuite(bench, rig).run();
    }
  }

  private void run() throws Exception {
    LatencyRig timed = new LatencyRig(bench, rig);
    Load plain = plainMarket();
    for (double rate : new double[] {100, peak() / 10}) {
      compare(
          rate,
          new Variant(
              "at-least-once", () -> timed.measure(plain, rate, "--delivery=at-least-once")),
          new Variant("exactly-once", () -> timed.measure(plain, rate)),
          "target at most 1.5");
    }
    Book book = new Book(1000, 60, false, BOOK_RATE * DAY.toSeconds(), DAY, 1);
    Load orders = new Load(Map.of(Book.SEGMENT, book.roster()), book::impressions, DAY);
    compare(
        BOOK_RATE,
        new Variant("the plain market", () -> timed.measure(plain, BOOK_RATE)),
        new Variant("1,000 orders", () -> timed.measure(orders, BOOK_RATE, BooksSuite.FLAGS)),
        "no target");
  }

  private static Load plainMarket() {
    return Load.of(ThroughputSuite.traffic(100_000_000, 1));
  }

  /** The best of four, as the first ones also warm up. */
  private double peak() throws Exception {
    var backlog = rig.stage(Load.of(ThroughputSuite.traffic(bench.size(10_000_000), 2)));
    double peak = 0;
    for (int run = 0; run < (bench.quick() ? 1 : 4); run++) {
      peak = Math.max(peak, rig.throughput(backlog, null, ThroughputSuite.TWO));
    }
    return peak;
  }

  private void compare(double rate, Variant baseline, Variant own, String medianTarget)
      throws Exception {
    bench.heading("At %s impressions a second: ms".formatted(Bench.figure(rate)));
    List<Bench.Series> medians = new ArrayList<>();
    List<Bench.Variant> tails = new ArrayList<>();
    for (Variant variant : List.of(baseline, own)) {
      Bench.Series median = new Bench.Series(variant.name() + ", median", new ArrayList<>());
      medians.add(median);
      tails.add(
          new Bench.Variant(
              variant.name() + ", p99",
              () -> {
                LatencyRig.Millis millis = variant.measure().call();
                median.values().add(millis.median());
                return millis.p99();
              }));
    }
    List<Bench.Series> p99 = bench.alternate(false, tails.toArray(Bench.Variant[]::new));
    medians.forEach(bench::print);
    bench.ratio(medians.get(1), medians.get(0), medianTarget);
    bench.ratio(p99.get(1), p99.get(0), "target at most 2");
  }
}

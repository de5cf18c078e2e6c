package io.admatch.benchmarks;

import io.admatch.cli.internal.folder.Scratch;
import io.admatch.cli.internal.traffic.Traffic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** This build against another, each through its own launcher and in a new JVM every time. */
final class ReleaseSuite {
  private ReleaseSuite() {}

  static void run(Bench bench, Path own, Path other) throws Exception {
    try (Scratch scratch = new Scratch()) {
      Path million = ReplaySuite.write(scratch, bench.size(1_000_000));
      Path dozen = scratch.resolve("dozen");
      ReplaySuite.write(
          dozen, new Traffic(List.of("sports"), 3, 1, 12, Duration.ofMinutes(4), 1, 1));
      timeBoth(
          bench,
          own,
          other,
          "replay of a million impressions",
          ReplaySuite.arguments("replay", million),
          "0.5");
      timeBoth(
          bench,
          own,
          other,
          "compare of a million impressions",
          ReplaySuite.arguments("compare", million),
          "0.5");
      timeBoth(
          bench,
          own,
          other,
          "replay of twelve impressions",
          ReplaySuite.arguments("replay", dozen),
          "0.7");
    }
    try (KafkaRig rig = new KafkaRig()) {
      KafkaRig.Staged staged =
          rig.stage(Load.of(ThroughputSuite.traffic(bench.size(10_000_000), 2)));
      bench.heading("Kafka to exactly-once Kafka, doubling: impressions a second");
      List<Bench.Series> series =
          bench.alternate(
              true,
              new Bench.Variant(
                  "the other", () -> rig.throughputOf(other, staged, ThroughputSuite.TWO)),
              new Bench.Variant(
                  "this build", () -> rig.throughputOf(own, staged, ThroughputSuite.TWO)));
      bench.ratio(series.get(1), series.get(0), "target at least 1.25");
    }
  }

  private static void timeBoth(
      Bench bench, Path own, Path other, String title, List<String> arguments, String target)
      throws Exception {
    bench.heading(title + ": seconds");
    List<Bench.Series> series =
        bench.alternate(
            true,
            new Bench.Variant("the other", () -> seconds(other, arguments)),
            new Bench.Variant("this build", () -> seconds(own, arguments)));
    bench.ratio(series.get(1), series.get(0), "target at most " + target);
  }

  private static double seconds(Path launcher, List<String> arguments) throws Exception {
    long start = System.nanoTime();
    Fork.run(Stream.concat(Stream.of(launcher.toString()), arguments.stream()).toList());
    return (System.nanoTime() - start) / 1e9;
  }
}

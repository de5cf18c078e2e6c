package io.admatch.benchmarks;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.replay.internal.ScratchFolder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.util.function.FunctionWithException;

/** This build against another, each through its own launcher and in a new JVM every time. */
record ReleaseSuite(Bench bench, Path own, Path other) {
  void run() throws Exception {
    try (ScratchFolder scratch = new ScratchFolder()) {
      Path million = ReplaySuite.write(scratch, bench.size(1_000_000));
      Path dozen = scratch.resolve("dozen");
      ReplaySuite.write(
          dozen, new GeneratedTraffic(List.of("sports"), 3, 1, 12, Duration.ofMinutes(4), 1, 1));
      compare(
          "replay of a million impressions: seconds",
          launcher -> seconds(launcher, "replay", million),
          "at most 1");
      compare(
          "compare of a million impressions: seconds",
          launcher -> seconds(launcher, "compare", million),
          "at most 1");
      compare(
          "replay of twelve impressions: seconds",
          launcher -> seconds(launcher, "replay", dozen),
          "at most 1");
    }
    try (KafkaRig rig = new KafkaRig()) {
      KafkaRig.Staged staged =
          rig.stage(Load.of(ThroughputSuite.traffic(bench.size(10_000_000), 2)));
      compare(
          "Kafka to exactly-once Kafka, doubling: impressions a second",
          launcher -> rig.throughputOf(launcher, staged, ThroughputSuite.TWO),
          "at least 0.97");
    }
  }

  private void compare(
      String title, FunctionWithException<Path, Double, Exception> measure, String target)
      throws Exception {
    bench.heading(title);
    List<Bench.Series> series =
        bench.alternate(
            true,
            new Bench.Variant("the other", () -> measure.apply(other)),
            new Bench.Variant("this build", () -> measure.apply(own)));
    bench.ratio(series.get(1), series.get(0), "target " + target);
  }

  private static double seconds(Path launcher, String command, Path folder) throws Exception {
    List<String> words = new ArrayList<>(List.of(launcher.toString()));
    words.addAll(ReplaySuite.arguments(command, folder));
    long start = System.nanoTime();
    Fork.run(words);
    return (System.nanoTime() - start) / 1e9;
  }
}

package io.admatch.benchmarks;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.replay.internal.ScratchFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.flink.util.function.FunctionWithException;

/**
 * Compares this build with another. Each runs through its own launcher, in a new JVM every time.
 */
record ReleaseSuite(Bench bench, Path own, Path other) {
  /** A new JVM needs about this long to compile the job's hot code. */
  private static final int WARM_UP_MILLIS = 24_000;

  void run() throws Exception {
    for (Path launcher : List.of(other, own)) {
      // A launcher's first start writes its archive of classes.
      Fork.run(List.of(launcher.toString(), "--version"));
    }
    fileCommands();
    try (KafkaRig rig = new KafkaRig()) {
      KafkaRig.Staged plain = rig.stage(ThroughputSuite.backlog(bench));
      Bench.Series peak =
          compare(
              "Kafka to exactly-once Kafka, doubling: impressions a second",
              launcher -> rig.throughputOf(launcher, plain, ThroughputSuite.PARALLELISM_TWO));
      KafkaRig.Staged book =
          rig.stage(
              Load.of(new Book(1000, 60, false, bench.size(3_000_000), Duration.ofDays(1), 1)));
      compare(
          "Kafka to exactly-once Kafka, a book of 1,000 orders: impressions a second",
          launcher -> rig.throughputOf(launcher, book, BooksSuite.FLAGS));
      LatencyRig timed = new LatencyRig(bench, rig, WARM_UP_MILLIS);
      for (double rate : new double[] {100, peak.median() / 10}) {
        timed.compare(
            rate,
            new LatencyRig.Variant(
                "the other",
                LatencySuite.plainMarket(),
                load -> rig.startLauncher(other, load, ThroughputSuite.PARALLELISM_TWO)),
            new LatencyRig.Variant(
                "this build",
                LatencySuite.plainMarket(),
                load -> rig.startLauncher(own, load, ThroughputSuite.PARALLELISM_TWO)));
      }
    }
  }

  private void fileCommands() throws Exception {
    try (ScratchFolder scratch = new ScratchFolder()) {
      Path million = scratch.resolve("million");
      write(
          million,
          new GeneratedTraffic(
              GeneratedTraffic.numbered(100),
              20,
              250,
              bench.size(1_000_000),
              Duration.ofDays(1),
              2,
              1));
      Path dozen = scratch.resolve("dozen");
      write(dozen, new GeneratedTraffic(List.of("sports"), 3, 1, 12, Duration.ofMinutes(4), 1, 1));
      compare(
          "replay of a million impressions: seconds",
          launcher -> seconds(launcher, "replay", million));
      compare(
          "compare of a million impressions: seconds",
          launcher -> seconds(launcher, "compare", million));
      compare(
          "replay of twelve impressions: seconds", launcher -> seconds(launcher, "replay", dozen));
    }
  }

  /** Measures both builds, and returns the other build's figures. */
  private Bench.Series compare(String title, FunctionWithException<Path, Double, Exception> measure)
      throws Exception {
    bench.heading(title);
    List<Bench.Series> series =
        bench.alternate(
            false,
            new Bench.Variant("the other", () -> measure.apply(other)),
            new Bench.Variant("this build", () -> measure.apply(own)));
    bench.ratio(series.get(1), series.get(0));
    return series.get(0);
  }

  private static void write(Path folder, GeneratedTraffic traffic) throws IOException {
    try (OutputFolder files = new OutputFolder(folder, List.of(), false)) {
      TrafficFiles.write(files, "", traffic.roster(), traffic.impressions());
      files.commit();
    }
  }

  /** Times a command over the files in a folder, with default options. */
  private static double seconds(Path launcher, String command, Path folder) throws Exception {
    List<String> words =
        new ArrayList<>(
            List.of(
                launcher.toString(),
                command,
                "--advertisers=" + folder.resolve(TrafficFiles.NAMES.get(0)),
                "--impressions=" + folder.resolve(TrafficFiles.NAMES.get(1))));
    if (command.equals("replay")) {
      // Replacing files would add the file system's time to the command's.
      FileUtils.deleteDirectory(folder.resolve("out").toFile());
      words.add("--out=" + folder.resolve("out"));
    }
    long start = System.nanoTime();
    Fork.run(words);
    return (System.nanoTime() - start) / 1e9;
  }
}

package io.admatch.benchmarks;

import io.admatch.cli.Admatch;
import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.replay.internal.ScratchFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;

/** The whole {@code replay} command, in a JVM of its own with a 512 MB heap. */
final class ReplaySuite {
  private ReplaySuite() {}

  static void run(Bench bench) throws Exception {
    bench.heading("replay of two days of 100 segments, in a 512 MB heap: seconds");
    try (ScratchFolder scratch = new ScratchFolder()) {
      List<Bench.Series> series =
          bench.alternate(
              false,
              variant(scratch, bench.size(1_000_000)),
              variant(scratch, bench.size(10_000_000)));
      bench.ratio(series.get(1), series.get(0), "target at most 11");
    }
  }

  static Path write(ScratchFolder scratch, int size) throws IOException {
    Path folder = scratch.resolve("traffic-" + size);
    write(
        folder,
        new GeneratedTraffic(
            GeneratedTraffic.numbered(100), 20, 250, size, Duration.ofDays(1), 2, 1));
    return folder;
  }

  static void write(Path folder, GeneratedTraffic traffic) throws IOException {
    try (OutputFolder files = new OutputFolder(folder, List.of(), false)) {
      TrafficFiles.write(files, "", traffic.roster(), traffic.impressions());
      files.commit();
    }
  }

  /** A command over the files in a folder, with default options. */
  static List<String> arguments(String command, Path folder) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                command,
                "--advertisers=" + folder.resolve(TrafficFiles.NAMES.get(0)),
                "--impressions=" + folder.resolve(TrafficFiles.NAMES.get(1))));
    if (command.equals("replay")) {
      // Replacing files would add the file system's time to the command's.
      FileUtils.deleteDirectory(folder.resolve("out").toFile());
      arguments.add("--out=" + folder.resolve("out"));
    }
    return arguments;
  }

  private static Bench.Variant variant(ScratchFolder scratch, int size) throws IOException {
    Path folder = write(scratch, size);
    return new Bench.Variant(
        Figures.count(size, "impression"),
        () -> {
          String[] arguments = arguments("replay", folder).toArray(String[]::new);
          long start = System.nanoTime();
          Fork.run("512m", Admatch.class, arguments);
          return (System.nanoTime() - start) / 1e9;
        });
  }
}

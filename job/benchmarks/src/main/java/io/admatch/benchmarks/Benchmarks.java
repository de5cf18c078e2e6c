package io.admatch.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RecordingOptions;
import io.admatch.pipeline.internal.live.Parsers;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** The benchmark command. */
@Command(
    name = "admatch benchmark",
    sortOptions = false,
    description = "Prints each figure beside its baseline, as the median of alternating repeats.")
public final class Benchmarks implements Callable<Integer> {
  private enum Suite {
    CORE,
    THROUGHPUT,

    HOT,
    MARKETS,
    BOOKS,
    BEACONS,
    DEDUPLICATION,
    LATENCY,
    MECHANISMS,
    SIZING,
    SOAK
  }

  @Parameters(
      paramLabel = "SUITE",
      description =
          "core, throughput, hot, markets, books, beacons, deduplication, latency, mechanisms, sizing or soak."
              + " Default: all.")
  private List<Suite> suites = new ArrayList<>();

  @Option(names = "--repeats", paramLabel = "N", description = "After the warm-up. Default: 3.")
  private int repeats = 3;

  @Option(names = "--quick", description = "Tiny inputs and no warm-up: only shows that it runs.")
  private boolean quick;

  @Option(names = "--advertisers", paramLabel = "FILE", description = "A roster for throughput.")
  private @Nullable Path advertisers;

  @Option(
      names = "--launchers",
      arity = "2",
      paramLabel = "FILE",
      description = "In place of the suites, compare the first build's commands with the second's.")
  private List<Path> launchers = new ArrayList<>();

  @Mixin private RecordingOptions recording = new RecordingOptions();
  @Mixin private InputOptions input = new InputOptions();

  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  boolean help;

  private final PrintWriter out;

  Benchmarks(PrintWriter out) {
    this.out = out;
  }

  public static void main(String... arguments) {
    System.exit(
        Parsers.of(new Benchmarks(new PrintWriter(System.out, true, UTF_8))).execute(arguments));
  }

  @Override
  public Integer call() throws Exception {
    if (repeats < 1 || recording.isGiven() != (advertisers != null)) {
      throw new ParameterException(
          Parsers.of(this),
          "--repeats must be above 0; --advertisers and --impressions go together");
    }
    Bench bench = new Bench(quick ? 1 : repeats, quick, out);
    out.printf(
        "%d cores, Java %s, %d MB of heap; median (lowest to highest) of %d%n",
        Runtime.getRuntime().availableProcessors(),
        Runtime.version(),
        Runtime.getRuntime().maxMemory() >> 20,
        bench.repeats());
    if (!launchers.isEmpty()) {
      new ReleaseSuite(bench, launchers.get(0), launchers.get(1)).run();
      return 0;
    }
    for (Suite suite : suites.isEmpty() ? List.of(Suite.values()) : suites) {
      switch (suite) {
        case CORE -> CoreSuite.run(bench);
        case THROUGHPUT -> throughput(bench);

        case HOT -> ThroughputSuite.hotSegment(bench);
        case MARKETS -> MarketsSuite.run(bench);
        case BOOKS -> BooksSuite.run(bench);
        case BEACONS -> BeaconsSuite.run(bench);
        case DEDUPLICATION -> ThroughputSuite.deduplication(bench);
        case LATENCY -> LatencySuite.run(bench);
        case MECHANISMS -> MechanismsSuite.run(bench);

        case SIZING -> SizingSuite.run(bench);
        case SOAK -> SoakSuite.run(bench);
      }
    }
    return 0;
  }

  private void throughput(Bench bench) throws Exception {
    if (advertisers == null) {
      ThroughputSuite.manySegments(bench, ThroughputSuite.backlog(bench));
      return;
    }
    try (Recording impressions = recording.open(input)) {
      var roster = input.readRoster(advertisers).segments();
      ThroughputSuite.manySegments(bench, Load.of(roster, impressions));
    }
  }
}

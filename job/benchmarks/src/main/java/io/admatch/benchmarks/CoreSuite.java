package io.admatch.benchmarks;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Policy;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link CoreBenchmark} under JMH, in a new JVM for each figure. */
final class CoreSuite {
  private CoreSuite() {}

  static void run(Bench bench) throws Exception {
    bench.heading("Core against the paper's scan: ns an impression");
    List<Bench.Series> rules =
        bench.alternate(
            false,
            variant(bench, CoreBenchmark.PAPER_SCAN, 10_000),
            variant(bench, "doubling", 10_000));
    bench.ratio(rules.get(0), rules.get(1));
    for (Policy policy : Policy.values()) {
      bench.heading("Core, " + policy + ", by size: ns an impression");
      List<Bench.Series> sizes =
          bench.alternate(
              false,
              IntStream.of(10_000, 100_000, 1_000_000)
                  .mapToObj(slots -> variant(bench, policy.toString(), slots))
                  .toArray(Bench.Variant[]::new));
      bench.ratio(sizes.get(1), sizes.get(0));
      bench.ratio(sizes.get(2), sizes.get(1));
    }
  }

  private static Bench.Variant variant(Bench bench, String policy, int fullSlots) {
    int slots = Math.max(20, bench.size(fullSlots));
    Options options =
        new OptionsBuilder()
            .include(CoreBenchmark.class.getName())
            .param("policy", policy)
            .param("slots", String.valueOf(slots))
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .operationsPerInvocation(slots * CoreBenchmark.IMPRESSIONS_PER_SLOT)
            .forks(bench.quick() ? 0 : 1)
            // A heap that still grows would add the cost of touching new memory to so short a run.
            .jvmArgsAppend("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch")
            .warmupIterations(1)
            .warmupTime(TimeValue.milliseconds(bench.size(2500)))
            .measurementIterations(1)
            .measurementTime(TimeValue.milliseconds(bench.size(1000)))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    return new Bench.Variant(
        policy + ", " + Figures.count(slots, "slot"),
        () -> new Runner(options).runSingle().getPrimaryResult().getScore());
  }
}

package io.admatch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Advertiser;
import io.admatch.core.Allocator;
import io.admatch.core.Instance;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.TrafficHistory;
import io.admatch.formats.internal.events.Input;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One whole period of one segment: 20 advertisers, and ten impressions for each slot. */
@State(Scope.Thread)
public class CoreBenchmark {
  static final int IMPRESSIONS_PER_SLOT = 10;

  /** Stands in the place of a policy for the paper's scan, which keeps no ids and no optimum. */
  static final String PAPER_SCAN = "literal";

  private static final long DAY = Duration.ofDays(1).toMillis();
  private static final Instance TODAY =
      new Instance("news", GeneratedTraffic.START, GeneratedTraffic.START + DAY);

  @Param("doubling")
  public String policy = "";

  @Param("10000")
  public int slots;

  private final String[] ids = new String[1024];
  private List<Advertiser> roster = List.of();
  private long[] times = {};
  private double[] weights = {};
  private @Nullable TrafficHistory history;

  @Setup
  public void generate() {
    int size = slots * IMPRESSIONS_PER_SLOT;
    GeneratedTraffic traffic =
        new GeneratedTraffic(List.of("news"), 20, slots / 20, size, Duration.ofDays(1), 1, 1);
    roster = requireNonNull(traffic.roster().get("news"));
    times = traffic.impressions().mapToLong(Input.Impression::timestamp).toArray();
    weights = traffic.impressions().mapToDouble(Input.Impression::weight).toArray();
    Arrays.setAll(ids, i -> "i" + (1_000_000 + i));
    if (!policy.equals(PAPER_SCAN)) {
      history = allocate().history();
    }
  }

  @Benchmark
  public double period() {
    if (policy.equals(PAPER_SCAN)) {
      return LiteralScan.value(roster, weights);
    }
    Allocator allocator = allocate();
    return allocator.value() / allocator.optimum();
  }

  private Allocator allocate() {
    Strategy strategy = new Strategy(Policy.valueOf(policy.toUpperCase(Locale.ROOT)), 1);
    Allocator allocator = new Allocator(TODAY, strategy, roster, history);
    for (int i = 0; i < weights.length; i++) {
      allocator.offer(ids[i % ids.length], times[i], weights[i]);
    }
    return allocator;
  }
}

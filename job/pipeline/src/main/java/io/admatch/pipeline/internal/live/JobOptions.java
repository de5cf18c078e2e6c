package io.admatch.pipeline.internal.live;

import io.admatch.core.Policy;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.allocate.Topology;
import java.time.Duration;
import java.util.Locale;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the topology, whatever its sources and sinks. */
public final class JobOptions {
  private enum Backend {
    HASHMAP,
    ROCKSDB
  }

  @Option(
      names = "--policy",
      paramLabel = "POLICY",
      description =
          "The rule that picks an order: ${COMPLETION-CANDIDATES}. With exchange prices or targeting, choose planned. Default: doubling.")
  private Policy policy = Policy.DOUBLING;

  @Mixin private MarketOptions market = new MarketOptions();

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "How many threads share the segments. Default: 1, or the cluster's.")
  private @Nullable Integer parallelism;

  @Option(
      names = "--state-backend",
      paramLabel = "hashmap|rocksdb",
      description = "Where Flink keeps state. Default: hashmap, or the cluster's.")
  private @Nullable Backend backend;

  @Option(
      names = "--no-passes",
      description = "Write no PASS record for an impression that no order had a use for.")
  private boolean noPasses;

  public MarketRules rules(long defaultSeed, InputOptions input, Duration lateness) {
    return market.rules(policy, market.seedOr(defaultSeed), input, lateness);
  }

  public boolean hasSeed() {
    return market.hasSeed();
  }

  public boolean deduplicates() {
    return market.deduplicates();
  }

  public boolean emitsNoGain() {
    return !noPasses;
  }

  /** The Flink settings that the user has given, and no others. */
  public Configuration flinkSettings() {
    Configuration settings = new Configuration();
    if (parallelism != null) {
      if (parallelism < 1 || parallelism > Topology.MAX_PARALLELISM) {
        throw new UnusableInputException(
            "--parallelism must be from 1 to " + Topology.MAX_PARALLELISM);
      }
      settings.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    }
    if (backend != null) {
      settings.set(StateBackendOptions.STATE_BACKEND, backend.name().toLowerCase(Locale.ROOT));
    }
    return settings;
  }
}

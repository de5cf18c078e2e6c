package io.admatch.pipeline.internal.live;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.files.InputOptions;
import io.admatch.formats.internal.values.UnusableInputException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every policy shares. */
public final class MarketOptions {
  @Option(
      names = "--base",
      paramLabel = "C",
      description =
          "The factor between the intervals of the doubling policy, which is at least e. Default: 3.55829.")
  private double base = Strategy.DEFAULT_BASE;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "Fixes the policy's random choices. Default: 0 on files, drawn at random on Kafka.")
  private @Nullable Long seed;

  @Option(
      names = "--period",
      paramLabel = "DURATION",
      description =
          "How often capacities start afresh and a bill is made, such as 1h or 7d. Default: 1d.")
  private Duration period = Duration.ofDays(1);

  @Option(
      names = "--window",
      paramLabel = "DURATION",
      description = "How often a metrics record is written for the open period. Default: 1m.")
  private Duration window = Duration.ofMinutes(1);

  @Option(
      names = "--deduplicate",
      paramLabel = "DURATION",
      description =
          "Reject an impression whose id its segment has had within this time. Default: off.")
  private Duration deduplication = Duration.ZERO;

  @Option(
      names = "--optimum",
      paramLabel = "exact|estimate",
      description =
          "How the best yield in hindsight is found. Default: exact, unless a segment has a reservation or over 1,000 orders.")
  private Optimum.@Nullable Choice optimum;

  public boolean deduplicates() {
    return !deduplication.isZero();
  }

  boolean hasSeed() {
    return seed != null;
  }

  public long seedOr(long otherwise) {
    return requireNonNullElse(seed, otherwise);
  }

  public MarketRules rules(Policy policy, long chosenSeed, InputOptions input, Duration lateness) {
    if (window.toMillis() <= 0) {
      throw new UnusableInputException("--window must be above 0");
    }
    Strategy strategy;
    try {
      strategy = new Strategy(policy, base, chosenSeed);
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException("--" + e.getMessage());
    }
    try {
      return new MarketRules(
          strategy,
          new Periods(period, input.zone()),
          window,
          lateness,
          deduplication,
          optimum,
          input.beaconSettings());
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException("--period " + e.getMessage());
    }
  }
}

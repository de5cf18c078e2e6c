package io.admatch.core.internal.market;

import io.admatch.core.BeaconSettings;
import io.admatch.core.Strategy;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.util.Periods;
import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings that shape decisions and metrics.
 *
 * @param strategy applies to periods that open from now on; an open period keeps its own
 * @param window the length of the windows for which metrics are written
 * @param lateness how long a period stays open past its end
 * @param deduplication for how long an impression's id is remembered; zero for not at all
 * @param optimum how periods that open from now on find their optimum; null to choose by their
 *     input
 * @param beaconSettings the wait for beacons, or null if assignments are billed at once
 */
public record MarketRules(
    Strategy strategy,
    Periods periods,
    Duration window,
    Duration lateness,
    Duration deduplication,
    Optimum.@Nullable Choice optimum,
    @Nullable BeaconSettings beaconSettings)
    implements Serializable {
  /** Rules without deduplication or beacons, and with no choice of optimum. */
  public MarketRules(Strategy strategy, Periods periods, Duration window, Duration lateness) {
    this(strategy, periods, window, lateness, Duration.ZERO, null);
  }

  /** Rules without beacons. */
  public MarketRules(
      Strategy strategy,
      Periods periods,
      Duration window,
      Duration lateness,
      Duration deduplication,
      Optimum.@Nullable Choice optimum) {
    this(strategy, periods, window, lateness, deduplication, optimum, null);
  }

  public MarketRules withSeed(long seed) {
    Strategy seeded = new Strategy(strategy.policy(), strategy.base(), seed);
    return new MarketRules(
        seeded, periods, window, lateness, deduplication, optimum, beaconSettings);
  }

  /** The watermark at which the period with the given end closes. */
  public long closingTime(long periodEnd) {
    return periodEnd
        - 1
        + lateness.toMillis()
        + (beaconSettings == null ? 0 : beaconSettings.within().toMillis());
  }
}

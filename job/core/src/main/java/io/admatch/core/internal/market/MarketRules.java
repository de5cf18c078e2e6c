package io.admatch.core.internal.market;

import io.admatch.core.Strategy;
import java.io.Serializable;
import java.time.Duration;

/**
 * The settings that shape decisions and metrics.
 *
 * @param strategy for periods that open from now on; an open one keeps its own
 * @param lateness how long a period stays open past its end
 * @param deduplication for how long an impression's id is remembered; zero for not at all
 */
public record MarketRules(
    Strategy strategy, Periods periods, Duration window, Duration lateness, Duration deduplication)
    implements Serializable {
  /** Rules without deduplication. */
  public MarketRules(Strategy strategy, Periods periods, Duration window, Duration lateness) {
    this(strategy, periods, window, lateness, Duration.ZERO);
  }

  /** The watermark at which a period that ends then closes. */
  public long closingTime(long periodEnd) {
    return periodEnd - 1 + lateness.toMillis();
  }
}

package io.admatch.formats.internal.market;

import io.admatch.core.Strategy;
import java.io.Serializable;
import java.time.Duration;

/**
 * The settings that shape decisions and metrics.
 *
 * @param strategy for periods that open from now on; an open one keeps its own
 * @param lateness how long a period stays open past its end
 */
public record MarketRules(Strategy strategy, Periods periods, Duration window, Duration lateness)
    implements Serializable {

  /** The watermark at which a period that ends then closes. */
  long closingTime(long periodEnd) {
    return periodEnd - 1 + lateness.toMillis();
  }
}

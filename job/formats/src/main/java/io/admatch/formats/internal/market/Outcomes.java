package io.admatch.formats.internal.market;

import io.admatch.core.TrafficHistory;
import io.admatch.schema.Decision;
import io.admatch.schema.Metrics;
import org.jspecify.annotations.Nullable;

/** Receives all that a market produces. */
public interface Outcomes {
  void decided(Decision decision);

  /**
   * Receives a window's or a period's totals.
   *
   * @param optimumGained how much the optimum rose within the record's span
   */
  void measured(Metrics metrics, double optimumGained);

  default void opened(OpenPeriod period) {}

  /** Follows the period's last metrics. */
  default void closed(OpenPeriod period) {}

  /** A closed period's traffic is kept for the period that starts then, or null once it expires. */
  default void historyChanged(long periodStart, @Nullable TrafficHistory history) {}
}

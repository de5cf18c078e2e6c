package io.admatch.core.internal.market;

import io.admatch.core.Assignment;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.policy.TrafficCurve;
import org.jspecify.annotations.Nullable;

/** Receives all that a market produces. */
public interface MarketListener {
  /** Why an impression went to nobody. */
  enum Pass {
    NO_GAIN,
    NO_ADVERTISERS,
    LATE
  }

  /** The sequence is the assignment's. A disposal takes the next. */
  void assigned(Instance instance, Offer offer, long sequence, Assignment assignment);

  void passed(Instance instance, Offer offer, Pass reason);

  void measured(Measurement span);

  /**
   * A timestamp of the instance's segment has turned out to be a stray that misleads the policy.
   */
  default void strayed(Instance instance, long timestamp) {}

  default void opened(OpenPeriod period) {}

  /** Follows the period's last span. */
  default void closed(OpenPeriod period) {}

  /** A closed period's traffic is kept for the period that starts then, or null once it expires. */
  default void historyChanged(long periodStart, @Nullable TrafficCurve history) {}
}

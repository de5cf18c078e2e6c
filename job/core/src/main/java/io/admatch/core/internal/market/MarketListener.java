package io.admatch.core.internal.market;

import io.admatch.core.Assignment;
import io.admatch.core.DisposeEvent;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.policy.TrafficCurve;
import org.jspecify.annotations.Nullable;

/** Receives a market's decisions and measurements, and is told when periods open and close. */
public interface MarketListener {
  /** Why an impression was passed to the exchange. */
  enum Pass {
    NO_GAIN,
    NO_ADVERTISERS,
    LATE
  }

  /**
   * Reports an assignment.
   *
   * @param sequence the assignment's number within its instance. Its disposal, if it has one, takes
   *     the next number.
   */
  void assigned(Instance instance, Offer offer, long sequence, Assignment assignment);

  /** Reports a disposal that no assignment has brought with it, as happens with beacons. */
  default void disposed(Instance instance, long sequence, DisposeEvent event) {}

  void passed(Instance instance, Offer offer, Pass reason);

  void measured(Measurement measurement);

  /** Reports that an earlier timestamp has turned out to be a stray, which misleads the policy. */
  default void strayed(Instance instance, long timestamp) {}

  default void opened(OpenPeriod period) {}

  /** Reports that a period has closed. This call follows the period's last measurement. */
  default void closed(OpenPeriod period) {}

  /**
   * Reports a change in the traffic history that a closed period leaves for the next one.
   *
   * @param periodStart the start of the period that may use the history
   * @param history the closed period's traffic, or null when the history has expired
   */
  default void historyChanged(long periodStart, @Nullable TrafficCurve history) {}
}

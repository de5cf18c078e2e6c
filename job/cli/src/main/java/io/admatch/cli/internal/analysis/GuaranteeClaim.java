package io.admatch.cli.internal.analysis;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Strategy;
import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Works out which worst-case share of the optimum a run's policy can claim. That depends on the
 * run's periods: their smallest capacity, prices, targeting, reservations and roster changes.
 */
public final class GuaranteeClaim {
  /** What decides the claim for one segment, or for several together. */
  private record Facts(
      int smallestCapacity,
      boolean hasPricesOrTargeting,
      boolean hasReservations,
      boolean rosterChanged) {
    static final Facts NONE = new Facts(Integer.MAX_VALUE, false, false, false);

    Facts and(Facts other) {
      return new Facts(
          Math.min(smallestCapacity, other.smallestCapacity),
          hasPricesOrTargeting || other.hasPricesOrTargeting,
          hasReservations || other.hasReservations,
          rosterChanged || other.rosterChanged);
    }
  }

  private final Strategy strategy;
  private final Map<String, Facts> bySegment = new HashMap<>();
  private Facts ofAll = Facts.NONE;
  private boolean hasBeacons;

  GuaranteeClaim(Strategy strategy) {
    this.strategy = strategy;
  }

  void add(MetricsV4 period) {
    int smallest = Integer.MAX_VALUE;
    boolean hasPricesOrTargeting = false;
    boolean reserved = false;
    for (AdvertiserTotalsV4 row : period.getAdvertisers()) {
      hasBeacons |= row.getShown() != null;
      reserved |= row.getDelivered() != null;
      hasPricesOrTargeting |= row.getSlotPrice() != null;
      smallest =
          row.getDelivered() != null || row.getCapacity() == 0
              ? smallest
              : Math.min(smallest, row.getCapacity());
    }
    Facts facts =
        new Facts(smallest, hasPricesOrTargeting || reserved, reserved, period.getRosterChanged());
    bySegment.merge(period.getSegment(), facts, Facts::and);
    ofAll = ofAll.and(facts);
  }

  /**
   * The guaranteed share in one segment, or in all if the segment is null; 0 if none is claimed.
   */
  public double share(@Nullable String segment) {
    Facts facts = segment == null ? ofAll : bySegment.getOrDefault(segment, Facts.NONE);
    return hasBeacons || facts.hasReservations ? 0 : shareIgnoringReservations(facts);
  }

  private double shareIgnoringReservations(Facts facts) {
    return facts.rosterChanged || (facts.hasPricesOrTargeting && !strategy.policy().coversMarkets())
        ? 0
        : strategy.guarantee(
            facts.smallestCapacity == Integer.MAX_VALUE ? 1 : facts.smallestCapacity);
  }

  /** The claim as a clause that follows the policy's name in a sentence. */
  public String inWords(boolean hasFlightGoals) {
    if (hasBeacons) {
      return "no policy claims a guarantee with beacons";
    }
    if (ofAll.hasPricesOrTargeting && !strategy.policy().coversMarkets()) {
      return "it claims no guarantee with prices or targeting";
    }
    if (ofAll.rosterChanged) {
      return "it claims no guarantee, since some period's orders changed while it ran";
    }
    return "its worst-case guarantee is "
        + Figures.fixed(shareIgnoringReservations(ofAll), 4)
        + " of the optimum"
        + (hasFlightGoals ? " in each period" : "")
        + (ofAll.hasReservations ? " on the impressions that no reservation got" : "");
  }
}

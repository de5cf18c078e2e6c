package io.admatch.core.internal.reservation.plan;

import io.admatch.core.internal.reservation.forecast.SampleIndex;
import io.admatch.core.internal.reservation.forecast.SampledImpression;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the booked reservations that share an order's matches. */
final class Contention {
  /** In a large book nearly every order shares some matches with every other. */
  static final int MOST_CONTENDERS = 200;

  /** The work for one order, beyond which the first of its rows stand for all. */
  private static final long MOST_WORK = 200_000;

  private final Horizon horizon;
  private final Supply supply;
  private final SampleIndex index = new SampleIndex();
  private final Overlaps overlaps;

  Contention(List<OrderDemand> booked, List<SampledImpression> sample, Horizon horizon) {
    this.horizon = horizon;
    this.supply = new Supply(sample, 0);
    sample.forEach(index::add);
    this.overlaps = new Overlaps(supply, booked.stream().map(this::claimOf).toList());
    IntStream.range(0, booked.size()).forEach(overlaps::add);
  }

  private Claim claimOf(OrderDemand demand) {
    return new Claim(
        demand,
        index.rowsMatching(demand.booking().id(), demand.booking().targeting()),
        horizon,
        supply);
  }

  /** The contenders of an order between two times, the most shared first. */
  List<OrderForecast.Contender> of(OrderDemand order, long from, long until) {
    List<OrderForecast.Contender> contenders = new ArrayList<>();
    overlaps.forEachSharing(
        claimOf(order),
        MOST_WORK,
        (claim, overlap) -> {
          Booking other = claim.demand.booking();
          long shared =
              Math.round(
                  overlap
                      * order
                          .matches()
                          .between(Math.max(from, other.start()), Math.min(until, other.end())));
          if (shared > 0 && !claim.demand.equals(order)) {
            contenders.add(new OrderForecast.Contender(other.id(), shared));
          }
        });
    contenders.sort(
        Comparator.comparingLong(OrderForecast.Contender::shared)
            .reversed()
            .thenComparing(OrderForecast.Contender::advertiser));
    return List.copyOf(contenders.subList(0, Math.min(MOST_CONTENDERS, contenders.size())));
  }
}

package io.admatch.formats.internal.events;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.BeaconTotals;
import io.admatch.core.Delivery;
import io.admatch.core.Progress;
import io.admatch.core.Standing;
import io.admatch.core.internal.market.Engine;
import io.admatch.core.internal.market.Measurement;
import io.admatch.core.internal.market.Yields;
import io.admatch.core.internal.reservation.Auction;
import io.admatch.core.internal.reservation.plan.DailyDelivery;
import io.admatch.core.internal.reservation.plan.DeliveryPlan;
import io.admatch.core.internal.reservation.plan.OrderPlan;
import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.PlannedOrder;
import io.admatch.schema.Scope;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds metrics records, in the newest generation. */
public final class MetricsRecords {
  private MetricsRecords() {}

  public static MetricsV4 of(Measurement measurement) {
    Engine engine = measurement.engine();
    List<Standing> standings = engine.standings();
    List<AdvertiserTotalsV4> advertisers = new ArrayList<>(standings.size());
    for (Standing standing : standings) {
      Delivery delivery = standing.delivery();
      Progress progress = standing.progress();
      BeaconTotals confirmed = standing.confirmed();
      advertisers.add(
          new AdvertiserTotalsV4(
              delivery.advertiser(),
              delivery.capacity(),
              delivery.served(),
              delivery.credited(),
              delivery.value(),
              standing.matched(),
              standing.slotPrice(),
              progress == null ? null : progress.goal(),
              progress == null ? null : progress.delivered(),
              progress == null ? null : progress.due(),
              progress == null ? null : progress.outlook(),
              confirmed == null ? null : confirmed.shown(),
              confirmed == null ? null : confirmed.clicks(),
              confirmed == null ? null : confirmed.billed(),
              confirmed == null ? null : confirmed.withheld()));
    }
    Yields soFar = measurement.soFar();
    return new MetricsV4(
        measurement.isPeriod() ? Scope.PERIOD : Scope.WINDOW,
        engine.instance().segment(),
        Instant.ofEpochMilli(engine.instance().start()),
        Instant.ofEpochMilli(measurement.start()),
        Instant.ofEpochMilli(measurement.end()),
        measurement.assigned() + measurement.passed(),
        measurement.assigned(),
        measurement.disposed(),
        measurement.passed(),
        measurement.gained().value(),
        soFar.value(),
        soFar.optimum(),
        soFar.ratio(),
        engine.strategy().policy().toString(),
        engine.strategy().seed(),
        engine.ledger().rosterChanged(),
        advertisers,
        soFar.exchangeValue(),
        soFar.exchangeOnly(),
        engine.ledger().exchangeLost(),
        engine.isOptimumEstimated(),
        plannedOrders(measurement, standings));
  }

  private static @Nullable List<PlannedOrder> plannedOrders(
      Measurement measurement, List<Standing> standings) {
    Auction auction = measurement.engine().auction();
    DeliveryPlan plan = auction.deliveryPlan();
    if (plan == null) {
      return null;
    }
    List<PlannedOrder> orders = new ArrayList<>();
    long nextDay =
        LocalDate.ofInstant(Instant.ofEpochMilli(measurement.end() - 1), auction.zone())
                .toEpochDay()
            + 1;
    if (measurement.isPeriod()) {
      plan.byOrder()
          .forEach((id, order) -> orders.add(plannedOrder(id, order, order.days().from(nextDay))));
    } else {
      for (Standing standing : standings) {
        String id = standing.delivery().advertiser();
        if (standing.progress() != null
            && standing.progress().atRisk()
            && !plan.of(id).rivals().isEmpty()) {
          orders.add(plannedOrder(id, plan.of(id), new DailyDelivery(nextDay, List.of())));
        }
      }
    }
    return orders.isEmpty() ? null : orders;
  }

  private static PlannedOrder plannedOrder(String id, OrderPlan plan, DailyDelivery days) {
    return new PlannedOrder(
        id,
        plan.outlook() < 0 ? null : plan.outlook(),
        LocalDate.ofEpochDay(days.firstDay()).toString(),
        days.impressions(),
        plan.rivals());
  }

  /** Returns how far a reservation has come, or null for an order that is no reservation. */
  public static @Nullable Progress progressOf(AdvertiserTotalsV4 totals) {
    Long delivered = totals.getDelivered();
    return delivered == null
        ? null
        : new Progress(totals.getGoal(), delivered, totals.getDue(), totals.getOutlook());
  }

  /** What an order owes, which is its value unless assignments wait for beacons. */
  public static double billedOf(AdvertiserTotalsV4 totals) {
    return requireNonNullElse(totals.getBilled(), totals.getValue());
  }

  /** Whether a row of a PERIOD record is billed by other clicks than the predicted ones. */
  public static boolean billsCountedClicks(AdvertiserTotalsV4 totals) {
    return billedOf(totals) != totals.getValue();
  }

  public static boolean hasReservations(MetricsV4 metrics) {
    return metrics.getAdvertisers().stream().anyMatch(totals -> totals.getDelivered() != null);
  }

  public static Yields yieldsOf(MetricsV4 metrics) {
    return new Yields(
        metrics.getValue(),
        metrics.getExchangeValue(),
        metrics.getExchangeOnly(),
        metrics.getOptimum());
  }

  /**
   * Returns one part of a split record: some of its orders or its plan, and its totals or zeros.
   */
  public static MetricsV4 part(
      MetricsV4 whole,
      List<AdvertiserTotalsV4> advertisers,
      @Nullable List<PlannedOrder> plan,
      boolean withTotals) {
    int share = withTotals ? 1 : 0;
    return new MetricsV4(
        whole.getScope(),
        whole.getSegment(),
        whole.getPeriodStart(),
        whole.getStart(),
        whole.getEnd(),
        share * whole.getImpressions(),
        share * whole.getAssigned(),
        share * whole.getDisposed(),
        share * whole.getPassed(),
        share * whole.getValueGained(),
        share * whole.getValue(),
        share * whole.getOptimum(),
        share * whole.getRatio(),
        whole.getPolicy(),
        whole.getSeed(),
        whole.getRosterChanged(),
        advertisers,
        share * whole.getExchangeValue(),
        share * whole.getExchangeOnly(),
        share * whole.getExchangeLost(),
        whole.getOptimumEstimated(),
        plan);
  }
}

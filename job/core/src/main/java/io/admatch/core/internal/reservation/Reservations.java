package io.admatch.core.internal.reservation;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Advertiser;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.beacon.SegmentBeacons;
import io.admatch.core.internal.ledger.FlightCounts;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.reservation.forecast.Forecaster;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A segment's reservations over all its periods, with their forecasts and their delivery plan. It
 * learns, plans and forgets only as impressions arrive, so no watermark changes a decision. A
 * segment without reservations keeps nothing.
 */
public final class Reservations {
  /** An order that comes back on the roster within this time is still known. */
  private static final long MEMORY = Duration.ofDays(7).toMillis();

  private final ZoneId zone;
  private final FlightCounts flights;
  private final SegmentBeacons segmentBeacons;
  private final NavigableMap<String, ReservedOrder> byId = new TreeMap<>();

  // Both are null while the segment has no reservations.
  private @Nullable Forecaster forecaster;
  private @Nullable Replanning replanning;

  /** The start of the period in which the traffic was last seen to be. */
  long currentPeriod = Long.MIN_VALUE;

  /** The saved plans by number, for the open periods that are being restored. */
  private final Map<Long, NumberedPlan> restoredPlans = new HashMap<>(0);

  private long lastPlanNumber;

  public Reservations(ZoneId zone, FlightCounts flights, SegmentBeacons segmentBeacons) {
    this.segmentBeacons = segmentBeacons;
    this.zone = zone;
    this.flights = flights;
  }

  public boolean isEmpty() {
    return forecaster == null;
  }

  public void clear() {
    byId.clear();
    forecaster = null;
    replanning = null;
    currentPeriod = Long.MIN_VALUE;
  }

  /** The time after which no order on the roster has a use for what has been learned. */
  public long neededUntil() {
    return byId.values().stream().mapToLong(ReservedOrder::neededUntil).reduce(now(), Math::max);
  }

  /**
   * Takes in a whole roster.
   *
   * @param from a reservation that has ended by this time is not taken up
   */
  public void list(Collection<Advertiser> roster, long from) {
    Set<String> missing = new HashSet<>(byId.keySet());
    for (Advertiser terms : roster) {
      if (terms.reservation() != null) {
        missing.remove(terms.id());
        list(terms, from);
      }
    }
    missing.forEach(this::unlist);
  }

  /** Takes in a change to one order. The time is as for {@link #list}. */
  public void apply(RosterChange change, long from) {
    if (change.after() != null && change.after().reservation() != null) {
      list(change.after(), from);
    } else {
      unlist(change.advertiser());
    }
  }

  private void list(Advertiser terms, long from) {
    ReservedOrder order = byId.get(terms.id());
    if (order == null && terms.end() > from && !isLongPast(terms.end())) {
      order = add(terms.id(), Targeting.parse(terms.requiredTags()));
    }
    if (order != null && order.list(terms)) {
      replanning().rosterChanged();
    }
  }

  private void unlist(String id) {
    ReservedOrder order = byId.get(id);
    if (order != null && order.unlist(now())) {
      replanning().rosterChanged();
    }
  }

  private ReservedOrder add(String id, Targeting targeting) {
    ReservedOrder order = new ReservedOrder(id, forecaster().watch(id, targeting));
    byId.put(id, order);
    return order;
  }

  /**
   * Parses an order's tags, unless that has been done. Parsing is a third of a period's opening.
   */
  public Targeting targetingOf(Advertiser terms) {
    ReservedOrder known = byId.get(terms.id());
    return known != null && known.booking().targeting().text().equals(terms.requiredTags())
        ? known.booking().targeting()
        : Targeting.parse(terms.requiredTags());
  }

  /** Finds an order, or adds it again if it was forgotten while an open period still uses it. */
  ReservedOrder find(Order order) {
    ReservedOrder found = byId.get(order.id);
    return found != null ? found : add(order.id, order.targeting());
  }

  Forecaster forecaster() {
    forecaster = forecaster == null ? new Forecaster(zone) : forecaster;
    return forecaster;
  }

  private Replanning replanning() {
    replanning =
        replanning == null
            ? new Replanning(
                zone, flights, segmentBeacons, byId, forecaster(), () -> ++lastPlanNumber)
            : replanning;
    return replanning;
  }

  ZoneId zone() {
    return zone;
  }

  private long now() {
    return forecaster == null ? 0 : forecaster.now();
  }

  private boolean isLongPast(long time) {
    return forecaster != null && forecaster.hasTraffic() && time < now() - MEMORY;
  }

  /** The newest plan, or null if none has been finished. */
  @Nullable NumberedPlan plan() {
    return replanning == null ? null : replanning.plan();
  }

  /**
   * Learns from an impression and goes on with the next plan, even if no reservation has begun.
   *
   * @param isNeeded whether the impression's period has reservations
   */
  void observe(Offer offer, Instance period, boolean isNeeded) {
    restoredPlans.clear();
    if (byId.isEmpty() && !isNeeded) {
      clear();
      return;
    }
    if (forecaster().observe(offer)) {
      forgetOldOrders();
    }
    if (now() >= period.start() && now() < period.end()) {
      replanning().advance(period);
    }
  }

  private void forgetOldOrders() {
    Set<String> old = new HashSet<>();
    byId.forEach(
        (id, order) -> {
          order.isForgotten = isLongPast(order.neededUntil());
          if (order.isForgotten) {
            old.add(id);
          }
        });
    if (!old.isEmpty()) {
      old.forEach(byId::remove);
      forecaster().forget(old);
    }
  }

  /** The plan that an open period had when it was saved. */
  NumberedPlan restoredPlan(long number) {
    return requireNonNull(restoredPlans.get(number));
  }

  /**
   * Writes the state that outlasts a period.
   *
   * <pre>
   * the number of plans, and each plan that is the newest or that an open period still shows
   * whether the segment has reservations; if not, nothing follows
   * the current period, the {@link Forecaster#write forecaster}, the {@link Replanning#write next plan}
   * each {@link ReservedOrder#write order}, to the end
   * </pre>
   */
  public void write(ByteWriter out, List<Auction> openPeriods) {

    List<NumberedPlan> plans =
        Stream.concat(Stream.ofNullable(plan()), openPeriods.stream().map(Auction::plan))
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    out.varLong(plans.size());
    plans.forEach(plan -> plan.write(out));
    out.flag(!isEmpty());
    if (!isEmpty()) {
      forecaster().write(out.varLong(currentPeriod));
      replanning().write(out);
      byId.values().forEach(order -> order.write(out));
    }
  }

  /** Reads what {@link #write} wrote, or format 1, which release 3 wrote. */
  public Reservations read(ByteReader in) {
    if (in.version() == 1) {
      currentPeriod = in.varLong();
      forecaster().readRelease3(in);
    } else {
      for (int left = in.length(); left > 0; left--) {
        NumberedPlan plan = NumberedPlan.read(in);
        restoredPlans.put(plan.number(), plan);
        lastPlanNumber = Math.max(lastPlanNumber, plan.number());
      }
      if (in.flag()) {
        currentPeriod = in.varLong();
        forecaster().read(in);
        replanning().read(in, this::restoredPlan);
      }
    }
    while (in.hasMore()) {
      ReservedOrder order =
          in.version() == 1
              ? ReservedOrder.readRelease3(in, forecaster())
              : ReservedOrder.read(in, forecaster());
      byId.put(order.booking().id(), order);
    }
    return this;
  }
}

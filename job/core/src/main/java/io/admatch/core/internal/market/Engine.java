package io.admatch.core.internal.market;

import io.admatch.core.Advertiser;
import io.admatch.core.Assignment;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.Policy;
import io.admatch.core.Standing;
import io.admatch.core.Strategy;
import io.admatch.core.internal.beacon.PeriodBeacons;
import io.admatch.core.internal.beacon.SegmentBeacons;
import io.admatch.core.internal.beacon.WaitingAssignments;
import io.admatch.core.internal.beacon.WaitingGate;
import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.FlightCounts;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.ledger.RosterUpdater;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.policy.Machines;
import io.admatch.core.internal.policy.Rule;
import io.admatch.core.internal.policy.TrafficCurve;
import io.admatch.core.internal.policy.TrafficSample;
import io.admatch.core.internal.reservation.Auction;
import io.admatch.core.internal.reservation.Bid;
import io.admatch.core.internal.reservation.Reservations;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Decides the impressions of one instance. For each impression it updates the optimum, takes the
 * leading bid of the reservations, asks the policy's rule for an order, and records the outcome in
 * the ledger.
 */
public final class Engine {
  private final Instance instance;
  private final Strategy strategy;
  private final InstanceState state;
  private final Ledger ledger;
  private final RosterUpdater rosterUpdater;
  private final Rule rule;
  private final Reservations reservations;
  private final Auction auction;
  private final WaitingGate waitingGate;
  private final PeriodBeacons beacons;

  /** Creates an engine without orders, to be {@link #open opened} or restored. */
  public Engine(
      Instance instance,
      Strategy strategy,
      @Nullable TrafficCurve previous,
      FlightCounts flights,
      Reservations reservations,
      SegmentBeacons segmentBeacons) {
    this(
        instance,
        strategy,
        flights,
        reservations,
        segmentBeacons,
        state -> Rule.of(strategy.policy(), state, previous));
  }

  /** Creates an engine whose rule comes from the given factory instead of the strategy's policy. */
  public Engine(
      Instance instance,
      Strategy strategy,
      FlightCounts flights,
      Reservations reservations,
      SegmentBeacons segmentBeacons,
      Function<InstanceState, Rule> ruleFactory) {
    this.instance = instance;
    this.strategy = strategy;
    this.ledger = new Ledger(instance.start(), instance.end(), flights);
    Machines machines =
        new Machines(strategy.base(), strategy.seed(), instance.segment(), instance.start());
    this.state =
        new InstanceState(
            ledger,
            new Optimum(ledger.orders()),
            machines,
            new TrafficSample(),
            new WaitingAssignments());
    this.waitingGate = new WaitingGate(ledger, segmentBeacons);
    this.rule = ruleFactory.apply(state);
    this.reservations = reservations;
    this.auction =
        new Auction(instance, ledger, reservations, waitingGate, state.optimum()::resized);
    this.beacons =
        new PeriodBeacons(
            state.waiting(), waitingGate, ledger, segmentBeacons, new PacingAndPolicy());
    this.rosterUpdater = new RosterUpdater(ledger, auction::follow, reservations::targetingOf);
  }

  /** Takes in the roster with which the period begins. */
  public void open(Collection<Advertiser> roster) {
    reservations.list(roster, instance.start());
    rosterUpdater.open(roster);
    state.optimum().estimateIfReserved();
    rosterUpdated(0);
  }

  /** Replaces the roster, and returns whether that changed anything. */
  public boolean updateRoster(Collection<Advertiser> roster) {
    int known = ledger.orders().size();
    reservations.list(roster, instance.start());
    boolean changed = rosterUpdater.replace(roster);
    rosterUpdated(known);
    return changed;
  }

  public void apply(RosterChange change) {
    int known = ledger.orders().size();
    reservations.apply(change, instance.start());
    rosterUpdater.apply(change);
    rosterUpdated(known);
  }

  private void rosterUpdated(int known) {
    state.optimum().rosterUpdated(known, rosterUpdater.foreseeableSlots());
  }

  /**
   * Decides an impression that has been validated. Returns null if it is passed to the exchange.
   */
  public @Nullable Assignment offer(Offer offer) {
    auction.observe(offer);
    CurrentImpression impression = ledger.receive(offer);
    state.optimum().observe(impression);
    Bid bid = auction.lead(impression);
    Order named =
        bid == null
            ? choose(impression)
            : bid.isUnlimited() ? null : choose(impression.against(bid.amount()));
    Order winner = named == null && bid != null ? bid.order() : named;
    if (winner == null) {
      ledger.pass(impression);
      return null;
    }
    Assignment assignment =
        ledger.waitsForBeacons()
            ? beacons.assign(winner, impression, offer.id())
            : assignAtOnce(winner, impression, offer.id());
    if (named == null) {
      auction.won(winner);
    }
    return assignment;
  }

  private Assignment assignAtOnce(Order order, CurrentImpression impression, String id) {
    beacons.beforeTakingAtOnce(order);
    Assignment assignment = ledger.assign(order, impression, id);
    if (order.reservation == null) {
      rule.assigned(order, impression.keyFor(order));
    }
    return assignment;
  }

  /** What the orders hold, and what still waits for a beacon. */
  public double value() {
    return ledger.value() + beacons.waitingWorth();
  }

  private @Nullable Order choose(CurrentImpression impression) {
    boolean hasOrders = impression.size() > 0 || ledger.hasOrdersAt(impression.timestamp);
    boolean worthless = impression.isUniform() && impression.weight == 0;
    Order order = hasOrders && !worthless ? rule.choose(impression) : null;
    return order != null && impression.isGainFor(order) ? order : null;
  }

  /**
   * The best yield in hindsight so far. An estimate is raised to the actual yield if it is lower.
   */
  public double optimum() {
    double optimum = ledger.exchangeOnly() + state.optimum().gain();
    return isOptimumEstimated() ? Math.max(optimum, value() + ledger.exchangeValue()) : optimum;
  }

  public boolean isOptimumEstimated() {
    return !state.optimum().isExact();
  }

  /** Each order's standing, sorted by {@link Order#RANKING}. */
  public List<Standing> standings() {
    List<Order> ranked = ledger.orders().ranked();
    List<Standing> standings = new ArrayList<>(ranked.size());
    boolean priced =
        strategy.policy() == Policy.PLANNED || state.optimum().method() != Optimum.Method.SORTED;
    for (Order order : ranked) {

      standings.add(
          new Standing(
              beacons.deliveryOf(order),
              order.countsMatches() ? ledger.matched(order) : null,
              priced && order.reservation == null ? rule.slotPrice(order) : null,
              auction.progressOf(order),
              beacons.confirmedFor(order)));
    }
    return standings;
  }

  public Instance instance() {
    return instance;
  }

  public Strategy strategy() {
    return strategy;
  }

  public InstanceState state() {
    return state;
  }

  public Ledger ledger() {
    return ledger;
  }

  public RosterUpdater rosterUpdater() {
    return rosterUpdater;
  }

  public Rule rule() {
    return rule;
  }

  public Auction auction() {
    return auction;
  }

  public PeriodBeacons beacons() {
    return beacons;
  }

  /** How many orders get only probes, because their ads are not being shown. */
  public int braked() {
    return waitingGate.braked();
  }

  private final class PacingAndPolicy implements PeriodBeacons.PacingAndPolicy {
    @Override
    public long flightGoalOf(Order reservation) {
      return auction.flightGoalOf(reservation);
    }

    @Override
    public boolean makeRoomIn(Order reservation) {
      return auction.makeRoomIn(reservation);
    }

    @Override
    public void taken(Order order, double key) {
      rule.assigned(order, key);
    }
  }
}

package io.admatch.core.internal.ledger;

import io.admatch.core.Advertiser;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Opens and changes a ledger's orders so that they follow the roster. */
public final class RosterUpdater {
  /** Is told the terms that are now in force for a reservation. */
  public interface Listener {
    /**
     * Takes in a reservation's terms, and returns whether they have changed.
     *
     * @param opening whether the terms come from the roster with which the period begins
     */
    boolean reserved(Order order, Advertiser terms, boolean opening);
  }

  private final Ledger ledger;
  private final Listener listener;
  private final Function<Advertiser, Targeting> targetings;
  private final Orders orders;

  /** The slots of paused orders that have not entered the ledger, and may yet resume. */
  private long dormantSlots;

  private boolean opening;

  /**
   * Creates the updater of one period.
   *
   * @param targetings gives an order's parsed tags, which the segment may have parsed already
   */
  public RosterUpdater(
      Ledger ledger, Listener listener, Function<Advertiser, Targeting> targetings) {
    this.targetings = targetings;
    this.listener = listener;
    this.ledger = ledger;
    this.orders = ledger.orders();
  }

  /** Takes in the roster with which the period begins. */
  public void open(Collection<Advertiser> roster) {
    opening = true;
    enrol(roster);
    opening = false;
    ledger.noteRosterChange(
        orders.all().stream()
            .anyMatch(order -> order.from() > ledger.start || order.until() < ledger.end));
  }

  /** Takes in a whole roster, and returns whether that changed anything. */
  public boolean replace(Collection<Advertiser> roster) {
    long earlierSlots = dormantSlots;
    boolean changed = enrol(roster);
    ledger.noteRosterChange(changed);
    return changed || dormantSlots != earlierSlots;
  }

  /** Takes in a change to one order, at a cost that does not grow with the roster. */
  public void apply(RosterChange change) {
    Order order = orders.find(change.advertiser());
    Advertiser terms = change.after();
    if (terms != null) {
      ledger.flights.noteEnd(terms);
    }
    if (order == null && change.before() != null) {
      dormantSlots -= slotsOf(change.before());
    }
    ledger.noteRosterChange(order != null ? apply(order, terms) : terms != null && admit(terms));
  }

  private boolean enrol(Collection<Advertiser> roster) {
    Map<String, Advertiser> unseen = new TreeMap<>();
    for (Advertiser terms : roster) {
      if (unseen.put(terms.id(), terms) != null) {
        throw new IllegalArgumentException("advertiser " + terms.id() + " is listed twice");
      }
    }
    roster.forEach(ledger.flights::noteEnd);
    boolean changed = false;
    for (Order order : orders.all()) {
      changed |= apply(order, unseen.remove(order.id));
    }
    dormantSlots = 0;
    for (Advertiser joiner : unseen.values()) {
      changed |= admit(joiner);
    }
    return changed;
  }

  /**
   * Adds an order to the ledger if it is active in this period, and returns whether it was added.
   */
  private boolean admit(Advertiser terms) {
    if (!isActive(terms)) {
      dormantSlots += slotsOf(terms);
      return false;
    }
    Order.FlightLimit goal =
        terms.flightCapacity() == 0
            ? null
            : new Order.FlightLimit(ledger.flights.countFor(terms), terms.flightCapacity());
    ReservationTerms reserved =
        terms.reservation() == null
            ? null
            : new ReservationTerms(terms.reservation(), terms.reservationRank());
    // Adding zero turns -0.0 into 0.0.
    return apply(
        orders.open(
            terms.id(),
            terms.valuePerClick() + 0.0,
            terms.contractCpm() + 0.0,
            firstCapacity(terms, goal),
            goal,
            reserved),
        terms);
  }

  /**
   * The capacity with which an order enters the period. For a reservation it is 0, and pacing sets
   * the real capacity at the next impression.
   */
  private int firstCapacity(Advertiser terms, Order.@Nullable FlightLimit goal) {
    if (terms.reservation() == null) {
      return goal == null ? terms.capacity() : goal.count().open(terms, ledger.start, ledger.end);
    }
    if (goal != null) {
      goal.count().enter(terms, ledger.end, 0);
    }
    return 0;
  }

  private boolean apply(Order order, @Nullable Advertiser terms) {
    Targeting targeting =
        terms == null || terms.requiredTags().equals(order.targeting().text())
            ? order.targeting()
            : targetings.apply(terms);
    if (terms == null || !isActive(terms)) {
      return ledger.setEligibility(order, 0, 0, targeting);
    }
    boolean moved =
        ledger.setEligibility(
            order,
            Math.max(terms.start(), ledger.start),
            Math.min(terms.end(), ledger.end),
            targeting);
    if (order.reservation == null) {
      return moved;
    }
    boolean renewed = terms.flightCapacity() > 0 && followFlight(order, terms);
    return listener.reserved(order, terms, opening) || renewed || moved;
  }

  /**
   * Points a reservation at the count of the flight that its terms describe, even in the middle of
   * a period. Returns whether that flight is new to the reservation.
   */
  private boolean followFlight(Order order, Advertiser terms) {
    FlightCount count = ledger.flights.countFor(terms);
    Order.FlightLimit goal = order.goal();
    if (goal != null && goal.count() == count) {
      return false;
    }
    count.enter(terms, ledger.end, 0);
    ledger.setGoal(order, new Order.FlightLimit(count, terms.flightCapacity()));
    return true;
  }

  private boolean isActive(Advertiser terms) {
    return !terms.paused() && isInPeriod(terms);
  }

  private boolean isInPeriod(Advertiser terms) {
    return terms.start() < ledger.end && terms.end() > ledger.start;
  }

  private long slotsOf(Advertiser terms) {
    if (!isInPeriod(terms)) {
      return 0;
    }
    return terms.flightCapacity() == 0
        ? terms.capacity()
        : Math.min(terms.capacity(), terms.flightCapacity());
  }

  /** The slots of all orders in the ledger, plus those of paused orders that may yet resume. */
  public long foreseeableSlots() {
    return orders.slots() + dormantSlots;
  }

  public void restoreForeseeableSlots(long slots) {
    dormantSlots = slots - orders.slots();
  }
}

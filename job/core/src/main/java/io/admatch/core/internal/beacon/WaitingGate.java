package io.admatch.core.internal.beacon;

import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Lets one period's decisions allow for the assignments that still wait. The ledger holds only what
 * has been confirmed, so a policy alone would go on assigning to an order until its beacons came.
 */
public final class WaitingGate implements Ledger.Gate {
  /** An order that is full may have this share of its holdings waiting to be replaced at once. */
  private static final double REPLACED_AT_ONCE = 0.125;

  private final Ledger ledger;
  private final SegmentBeacons segmentBeacons;

  /** By order number; null for an order that has had no waiting assignment. */
  private @Nullable BeaconCounts[] counts = {};

  /** The numbers of the orders that were braked or had no room after their last assignment. */
  private final BitSet brakedOrNearlyFull = new BitSet(0);

  public WaitingGate(Ledger ledger, SegmentBeacons segmentBeacons) {
    this.ledger = ledger;
    this.segmentBeacons = segmentBeacons;
    if (segmentBeacons.isOn()) {
      ledger.setGate(this);
    }
  }

  @Nullable BeaconCounts find(Order order) {
    return order.number < counts.length ? counts[order.number] : null;
  }

  BeaconCounts of(Order order) {
    BeaconCounts found = find(order);
    if (found == null) {
      counts = order.number < counts.length ? counts : Arrays.copyOf(counts, 2 * order.number + 1);
      found = new BeaconCounts();
      counts[order.number] = found;
    }
    return found;
  }

  @Override
  public double shareShown() {
    return segmentBeacons.shareShown();
  }

  public double shareShown(Order order) {
    return segmentBeacons.shareShown(order.id);
  }

  /** How many of an order's waiting assignments, in all periods, will probably be confirmed. */
  public double expected(Order order) {
    OrderBeacons orderBeacons = segmentBeacons.isOn() ? segmentBeacons.find(order.id) : null;
    return orderBeacons == null ? 0 : orderBeacons.expectedFrom(0);
  }

  /** How many of an order's waiting assignments in this period will probably be confirmed. */
  public double expectedInPeriod(Order order) {
    BeaconCounts own = find(order);
    OrderBeacons orderBeacons =
        own == null || own.waiting == 0 ? null : segmentBeacons.find(order.id);
    return own == null || orderBeacons == null
        ? 0
        : Math.min((double) own.waiting, orderBeacons.expectedFrom(own.firstSerial));
  }

  /** Call this after each assignment. */
  void assigned(Order order, OrderBeacons orderBeacons, double key) {
    BeaconCounts own = of(order);
    own.keyToBeat = brakedOrNearlyFull.get(order.number) ? Math.max(own.keyToBeat, key) : key;
    brakedOrNearlyFull.set(order.number, orderBeacons.isBraked() || isAboutToBeFull(order));
  }

  @Override
  public boolean admits(int number, double key) {
    if (!brakedOrNearlyFull.get(number)) {
      return true;
    }
    Order order = ledger.orders().get(number);
    OrderBeacons orderBeacons = segmentBeacons.find(order.id);
    if (orderBeacons != null && orderBeacons.isBraked()) {
      boolean isProbe = orderBeacons.mayTakeMatch();
      of(order).withheld += isProbe ? 0 : 1;
      return isProbe;
    }
    brakedOrNearlyFull.set(number, isAboutToBeFull(order));
    return !brakedOrNearlyFull.get(number) || key > of(order).keyToBeat;
  }

  /** A reservation's pacing allows for its waiting assignments, so this is never true of one. */
  private boolean isAboutToBeFull(Order order) {
    if (order.reservation != null) {
      return false;
    }
    double room =
        order.isFull() ? REPLACED_AT_ONCE * order.capacity() : order.capacity() - order.credited();
    Order.FlightLimit goal = order.goal();
    if (goal != null && !order.isFull()) {
      room = Math.min(room, (double) (goal.limit() - goal.count().credited()));
    }
    // Taking a half off rounds the expected count to a whole number.
    double enough = Math.max(1, room) - 0.5;
    return of(order).waiting > enough && expectedInPeriod(order) > enough;
  }

  /** How many of the period's orders get only probes, because their ads are not being shown. */
  public int braked() {
    return (int)
        brakedOrNearlyFull.stream()
            .mapToObj(ledger.orders()::get)
            .filter(order -> order.until() > segmentBeacons.now())
            .map(order -> segmentBeacons.find(order.id))
            .filter(orderBeacons -> orderBeacons != null && orderBeacons.isBraked())
            .count();
  }

  /**
   * Writes number + 1, whether it is watched, and the counts of each order that has any; then 0.
   */
  void write(ByteWriter out) {
    for (int number = 0; number < counts.length; number++) {
      BeaconCounts own = counts[number];
      if (own != null) {
        own.write(out.varLong(number + 1L).flag(brakedOrNearlyFull.get(number)));
      }
    }
    out.varLong(0);
  }

  void read(ByteReader in) {
    for (int next = in.varInt(); next > 0; next = in.varInt()) {
      Order order = ledger.orders().get(next - 1);
      brakedOrNearlyFull.set(order.number, in.flag());
      of(order).read(in, origin -> ledger.flights.count(order.id, origin));
    }
  }
}

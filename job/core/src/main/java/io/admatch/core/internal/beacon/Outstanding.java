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
public final class Outstanding implements Ledger.Gate {
  /** An order that is full may have this share of its holdings waiting to be replaced at once. */
  private static final double REPLACED_AT_ONCE = 0.125;

  private final Ledger ledger;
  private final Showings showings;

  /** By order number; null for an order that has had no waiting assignment. */
  private @Nullable BeaconCounts[] counts = {};

  /** The numbers of the orders that were braked or had no room after their last assignment. */
  private final BitSet watched = new BitSet(0);

  public Outstanding(Ledger ledger, Showings showings) {
    this.ledger = ledger;
    this.showings = showings;
    if (showings.isOn()) {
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
    return showings.shareShown();
  }

  public double shareShown(Order order) {
    return showings.shareShown(order.id);
  }

  /** How many of an order's waiting assignments, in all periods, will probably be confirmed. */
  public double expected(Order order) {
    OrderShowing showing = showings.isOn() ? showings.find(order.id) : null;
    return showing == null ? 0 : showing.expectedFrom(0);
  }

  /** How many of an order's waiting assignments in this period will probably be confirmed. */
  public double expectedInPeriod(Order order) {
    BeaconCounts own = find(order);
    OrderShowing showing = own == null || own.waiting == 0 ? null : showings.find(order.id);
    return own == null || showing == null
        ? 0
        : Math.min((double) own.waiting, showing.expectedFrom(own.firstSerial));
  }

  /** Call this after each assignment. */
  void assigned(Order order, OrderShowing showing, double key) {
    BeaconCounts own = of(order);
    own.bar = watched.get(order.number) ? Math.max(own.bar, key) : key;
    watched.set(order.number, showing.isBraked() || isAboutToBeFull(order));
  }

  @Override
  public boolean admits(int number, double key) {
    if (!watched.get(number)) {
      return true;
    }
    Order order = ledger.orders().get(number);
    OrderShowing showing = showings.find(order.id);
    if (showing != null && showing.isBraked()) {
      boolean isProbe = showing.mayTakeMatch();
      of(order).withheld += isProbe ? 0 : 1;
      return isProbe;
    }
    watched.set(number, isAboutToBeFull(order));
    return !watched.get(number) || key > of(order).bar;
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
    double enough = Math.max(1, room) - 0.5;
    return of(order).waiting > enough && expectedInPeriod(order) > enough;
  }

  /** How many of the period's orders get only probes, because their ads are not being shown. */
  public int braked() {
    return (int)
        watched.stream()
            .mapToObj(ledger.orders()::get)
            .filter(order -> order.until() > showings.now())
            .map(order -> showings.find(order.id))
            .filter(showing -> showing != null && showing.isBraked())
            .count();
  }

  /**
   * Writes number + 1, whether it is watched, and the counts of each order that has any; then 0.
   */
  void write(ByteWriter out) {
    for (int number = 0; number < counts.length; number++) {
      BeaconCounts own = counts[number];
      if (own != null) {
        own.write(out.varLong(number + 1L).flag(watched.get(number)));
      }
    }
    out.varLong(0);
  }

  void read(ByteReader in) {
    for (int next = in.varInt(); next > 0; next = in.varInt()) {
      Order order = ledger.orders().get(next - 1);
      watched.set(order.number, in.flag());
      of(order).read(in, origin -> ledger.flights.count(order.id, origin));
    }
  }
}

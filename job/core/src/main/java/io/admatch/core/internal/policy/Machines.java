package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.Order;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The doubling rule's machines, one for each slot of each order in an instance. An order's machines
 * are created only when the first of them accepts an impression.
 */
public final class Machines {
  /** Is told when a machine moves to another interval, so that the move can be saved. */
  public interface Listener {
    void moved(Order order, int slot, double upperEnd);
  }

  private final Intervals intervals;
  private final long seed;
  private final String segment;
  private final long periodStart;
  private Listener listener = (order, slot, upperEnd) -> {};

  /** Each order's machines, by order number. */
  private @Nullable OrderMachines[] machines = {};

  /**
   * By order number, how many machines of a flat order are in use. All impressions have one size
   * for a flat order, so its machines accept only while they are empty, and a count is enough.
   */
  private int[] flatInUse = {};

  public Machines(double base, long seed, String segment, long periodStart) {
    this.intervals = new Intervals(base);
    this.seed = seed;
    this.segment = segment;
    this.periodStart = periodStart;
  }

  public void listen(Listener listener) {
    this.listener = listener;
  }

  private OrderMachines of(Order order) {
    OrderMachines found = inUse(order);
    if (found == null) {
      if (machines.length <= order.number) {
        machines = Arrays.copyOf(machines, Math.max(order.number + 1, 2 * machines.length));
      }
      found =
          new OrderMachines(order.capacity(), Offsets.stream(seed, segment, periodStart, order.id));
      machines[order.number] = found;
    }
    return found;
  }

  /** An order's machines, or null if all are empty. */
  public @Nullable OrderMachines inUse(Order order) {
    return order.number < machines.length ? machines[order.number] : null;
  }

  /** The bound that a size must exceed for some machine of the order to accept it. */
  public double lowestEnd(Order order) {
    if (order.isFlat()) {
      return flatInUse(order) < order.capacity() ? 0 : Double.POSITIVE_INFINITY;
    }
    OrderMachines found = inUse(order);
    return found == null ? 0 : found.lowestEnd();
  }

  /**
   * Moves the order's first machine that is empty or in a lower interval to the interval of a size.
   *
   * @param size the impression's size, which must be above the order's {@link #lowestEnd}
   * @return false if the machine's upper end was an estimate, and the size is not above the exact
   *     end
   */
  public boolean accept(Order order, double size) {
    if (order.isFlat()) {
      setFlatInUse(order, flatInUse(order) + 1);
      return true;
    }
    OrderMachines own = of(order);
    int slot = own.firstAccepting(size);
    if (slot < own.inUse() && Intervals.isCloseCall(size, own.upperEnd(slot))) {
      move(order, slot, intervals.exact(own.upperEnd(slot), own.offset(slot)));
      if (size <= own.upperEnd(slot)) {
        return false;
      }
    }
    move(order, slot, intervals.upperEnd(size, own.offset(slot)));
    return true;
  }

  public int flatInUse(Order order) {
    return order.number < flatInUse.length ? flatInUse[order.number] : 0;
  }

  public void setFlatInUse(Order order, int count) {
    if (count != flatInUse(order)) {
      if (flatInUse.length <= order.number) {
        flatInUse = Arrays.copyOf(flatInUse, Math.max(order.number + 1, 2 * flatInUse.length));
      }
      flatInUse[order.number] = count;
    }
  }

  public void move(Order order, int slot, double upperEnd) {
    of(order).move(slot, upperEnd);
    listener.moved(order, slot, upperEnd);
  }
}

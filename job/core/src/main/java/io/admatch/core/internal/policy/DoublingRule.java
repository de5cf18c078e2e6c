package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The randomized doubling algorithm (Charikar, Henzinger and Nguyen, section 3), in O(log slots).
 *
 * <p>Each slot is a machine, whose speed is its order's value per click. A machine's random offset
 * x cuts the weights into intervals (c^(k+x), c^(k+1+x)]. An impression goes to the fastest machine
 * that is empty or in a lower interval than the impression's weight. That is the first machine
 * whose interval's upper end is below the weight, which a tree of minima finds.
 */
public final class DoublingRule implements Rule {

  /** Caps a job size, which could overflow when a worth is divided by a tiny value per click. */
  private static final double LARGEST_SIZE = 1e200;

  private final Ledger ledger;
  private final Machines machines;

  /** For each order in {@link #ranked}, the lowest upper end among its machines. */
  private MinTree lowestEnds = new MinTree();

  /** The orders in flight at the last impression that was for all orders, fastest first. */
  private Order[] ranked = {};

  DoublingRule(InstanceState state) {
    this.ledger = state.ledger();
    this.machines = state.machines();
  }

  @Override
  public @Nullable Order choose(CurrentImpression impression) {
    if (ledger.waitsForBeacons()) {
      return fastestAccepting(impression);
    }
    return impression.isUniform() ? chooseAmongAll(impression) : chooseAmongMatched(impression);
  }

  /** With beacons, a machine moves only now, so that an ad that is never shown uses none up. */
  @Override
  public void assigned(Order order, double key) {
    if (!ledger.waitsForBeacons()) {
      return;
    }
    double size = jobSize(key, order);
    boolean isAccepted = false;
    while (!isAccepted && size > machines.lowestEnd(order)) {
      isAccepted = machines.accept(order, size);
    }
  }

  private @Nullable Order chooseAmongAll(CurrentImpression impression) {
    rank(ledger.inFlightAt(impression.timestamp).orders);
    for (int fastest = lowestEnds.firstBelow(impression.weight);
        fastest >= 0;
        fastest = lowestEnds.firstBelow(impression.weight)) {
      boolean accepted = machines.accept(ranked[fastest], impression.weight);
      lowestEnds.set(fastest, machines.lowestEnd(ranked[fastest]));
      if (accepted) {
        return ranked[fastest];
      }
    }
    return null;
  }

  private void rank(Order[] inFlight) {
    if (inFlight != ranked) {
      ranked = inFlight;
      lowestEnds = new MinTree();
      for (int position = 0; position < ranked.length; position++) {
        lowestEnds.set(position, machines.lowestEnd(ranked[position]));
      }
    }
  }

  private @Nullable Order chooseAmongMatched(CurrentImpression impression) {
    for (Order fastest = fastestAccepting(impression);
        fastest != null;
        fastest = fastestAccepting(impression)) {
      boolean accepted = machines.accept(fastest, jobSize(impression.keyFor(fastest), fastest));
      int position = Arrays.binarySearch(ranked, fastest, Order.RANKING);
      if (position >= 0) {
        lowestEnds.set(position, machines.lowestEnd(fastest));
      }
      if (accepted) {
        return fastest;
      }
    }
    return null;
  }

  private @Nullable Order fastestAccepting(CurrentImpression impression) {
    Order fastest = null;
    for (int index = 0; index < impression.size(); index++) {
      Order order = ledger.orders().get(impression.number(index));
      if ((fastest == null || order.isBefore(fastest))
          && jobSize(impression.key(index), order) > machines.lowestEnd(order)) {
        fastest = order;
      }
    }
    return fastest;
  }

  /** The paper's job size: the weight, or in general the worth over the machine's speed. */
  private static double jobSize(double key, Order order) {
    boolean mixed = order.contractCpm > 0 && order.valuePerClick > 0;
    return mixed ? Math.min(key / order.valuePerClick, LARGEST_SIZE) : key;
  }
}

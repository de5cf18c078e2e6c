package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.Orders;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the slot prices at which a sample, scaled up to the whole traffic, just fills the orders.
 * From those prices it estimates the gain of the best allocation.
 *
 * <p>A {@link Sweep} shares each sampled impression among the orders by a soft maximum, whose width
 * is the <em>blur</em>. An order's <em>load</em> is the sum of its shares. Each step moves every
 * price by the logarithm of its order's load over its capacity, as in Sinkhorn's method. Orders
 * that want the same impressions can only change their prices together, so each price also repeats
 * most of its last step.
 *
 * <p>The estimate is the Lagrangian at the soft allocation: its gain, with every slot too many or
 * too few counted at its price. Errors in the prices then cancel to first order, and the blur adds
 * nothing of its own.
 */
final class ClearingPrices {
  private static final double MOMENTUM = 0.75;

  /** The cap on a step, in blurs. Beyond it, the logarithm says nothing of the price needed. */
  private static final double LONGEST_STEP = 2;

  private static final double SMALLEST_BLUR = 1e-250;

  private final Orders orders;

  // By order number.
  private double[] prices = {};
  private double[] lastSteps = {};

  /** The mean gain of an impression that goes to an order, which sets the scale of the blur. */
  private double typicalGain;

  private double gain;
  private double gainPerImpression;

  // The step in progress, if any, and the number of impressions that its sample stands for.
  private @Nullable Sweep pending;
  private long impressions;

  ClearingPrices(Orders orders) {
    this.orders = orders;
  }

  /**
   * Begins a step, which finds the gain at the present prices and then improves them. {@link
   * #advance} does the work in parts, and any method that needs the result finishes it first.
   *
   * @param budget how many matches the step may visit
   * @param relativeBlur the width of the soft maximum, as a share of the typical gain
   */
  void begin(
      List<UniformSample.Row> sample,
      @Nullable MostValuable mostValuable,
      long seen,
      long budget,
      double relativeBlur) {
    endStep();
    impressions = seen;
    prices = Arrays.copyOf(prices, orders.size());
    lastSteps = Arrays.copyOf(lastSteps, orders.size());
    double blur = Math.max(SMALLEST_BLUR, relativeBlur * typicalGain);
    pending = new Sweep(orders, prices, blur, sample, mostValuable, seen, budget);
  }

  /** Goes on with the step in progress, if there is one, for about this many matches. */
  void advance(long matches) {
    if (pending != null && pending.advance(matches)) {
      movePrices(pending);
      pending = null;
    }
  }

  private void endStep() {
    advance(Long.MAX_VALUE);
  }

  private void movePrices(Sweep sweep) {
    double blur = sweep.blur;
    double mass = sweep.massOfARow();
    double earned = 0;
    double surplus = 0;
    double reserved = 0;
    gain = 0;
    for (int number = 0; number < prices.length; number++) {
      int capacity = sweep.capacities[number];
      double price = prices[number];
      double load = sweep.loads[number];
      earned += price * load + sweep.surpluses[number];
      // The blur gives an order shares of impressions that are below its price. Count that loss
      // only up to its capacity, since it would take no more.
      surplus +=
          sweep.surpluses[number] < 0 && mass * load > capacity
              ? sweep.surpluses[number] * capacity / (mass * load)
              : sweep.surpluses[number];
      // An order without load would have none at a lower price either, so count the lower price.
      double ofSlots = capacity * (load > 0 ? price : Math.max(0, price - sweep.deficits[number]));
      gain += ofSlots;
      reserved += orders.get(number).reservation == null ? 0 : ofSlots;
      double carried = MOMENTUM * bounded(lastSteps[number] / blur) * blur;
      prices[number] = Math.max(0, price + stepFor(number, capacity / mass, sweep, blur) + carried);
      lastSteps[number] = prices[number] - price;
    }
    gain += mass * surplus;
    // The reservations' slots grow with the traffic, as they are credited.
    gainPerImpression = (mass * surplus + reserved) / impressions;
    typicalGain = sweep.sold > 0 ? earned / sweep.sold : typicalGain;
  }

  private static double stepFor(int number, double capacity, Sweep sweep, double blur) {
    double load = sweep.loads[number];
    if (load == 0) {
      return (Sweep.REACH - LONGEST_STEP) * blur - sweep.deficits[number];
    }
    double step = blur * bounded(StrictMath.log(load / capacity));
    // Impressions that only this order wants stay with it until its price has risen by its lead
    // over their next best choice. So an overloaded order also steps by a part of that lead.
    return load > capacity ? step + sweep.leads[number] / load * (1 - capacity / load) : step;
  }

  private static double bounded(double blurs) {
    return Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, blurs));
  }

  /** The gain as of the last step, extrapolated to further impressions at that step's prices. */
  double gainAfter(long moreImpressions) {
    endStep();
    return gain + moreImpressions * gainPerImpression;
  }

  void write(ByteWriter out) {
    endStep();
    out.reals(prices).reals(lastSteps).real(typicalGain).real(gain).real(gainPerImpression);
  }

  void read(ByteReader in) {
    prices = in.reals();
    lastSteps = in.reals();
    typicalGain = in.real();
    gain = in.real();
    gainPerImpression = in.real();
  }
}

package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.GainsByOrder;
import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Rates;
import java.util.Arrays;

/**
 * The input of one plan: the orders' slots, and all the impressions that will compete for them.
 * These are the present holdings and a sample of the traffic to come.
 *
 * <p>A <em>row</em> stands for a number of similar impressions, which is its <em>mass</em>. A row
 * has a <em>choice</em> for each order that could have those impressions, with the gain there.
 */
final class Demand {
  /** The width of a row's soft maximum, as a share of its gain. It makes the problem smooth. */
  private static final double BLUR = 0.015;

  /**
   * Spare slots to plan for, per square root of the empty ones, since a count varies by its root.
   */
  private static final double SPARE_PER_ROOT = 0.25;

  /** Keeps a slot price below the best gain, so that identical impressions are still assigned. */
  private static final double JUST_BELOW_ONE = 1 - 1e-9;

  private final double[] startPrices;
  private final GainsByOrder scratch;

  // By order number.
  final double[] capacities;
  final double[] highestPrices;
  private final double[] floors;

  // By row. A row's choices run from the end of the row before up to its own end.
  int rows;
  int[] ends = new int[64];
  double[] masses = new double[64];
  double[] blurs = new double[64];

  // By choice.
  int choices;
  int[] orders;
  double[] gains;

  Demand(Rates rates, double[] startPrices, int expectedChoices) {
    orders = new int[256 + expectedChoices + expectedChoices / 8];
    gains = new double[orders.length];

    this.startPrices = startPrices;
    scratch = new GainsByOrder(rates, startPrices.length);
    capacities = new double[startPrices.length];
    highestPrices = new double[startPrices.length];
    floors = new double[startPrices.length];
    Arrays.fill(floors, Double.POSITIVE_INFINITY);
  }

  /**
   * Adds an order's slots, and its holdings in groups as rows. The least holdings are the likeliest
   * to be replaced, so their groups are the smallest.
   *
   * @param stretch the factor by which the order's empty slots are multiplied
   */
  void addOrder(Order order, Advice.Held held, double stretch) {
    int room = order.capacity() - order.credited();
    capacities[order.number] =
        order.credited() + room * stretch + SPARE_PER_ROOT * Math.sqrt(Math.max(1, room));
    floors[order.number] = order.worthOf(order.floor());
    for (int left = order.credited(), group = 1; left > 0; left -= group, group += group / 2 + 1) {
      group = Math.min(group, left);
      double worth = order.worthOf(held.keysOf(order).at(left - 1 - group / 2));
      addChoice(order.number, worth);
      endRow(group, worth);
    }
  }

  /** Adds a sampled impression that stands for {@code mass} to come. Add all orders first. */
  void addTraffic(MatchedImpression impression, double mass) {
    scratch.of(impression);
    double bestMargin = Double.NEGATIVE_INFINITY;
    double gainOfBest = 0;
    for (int index = 0; index < scratch.size(); index++) {
      int order = scratch.number(index);
      double gain = scratch.gain(index);
      if (gain > floors[order]) {
        addChoice(order, gain);
        highestPrices[order] = Math.max(highestPrices[order], gain * JUST_BELOW_ONE);
        if (gain - startPrices[order] > bestMargin) {
          bestMargin = gain - startPrices[order];
          gainOfBest = gain;
        }
      }
    }
    if (gainOfBest > 0) {
      endRow(mass, gainOfBest);
    }
  }

  private void addChoice(int order, double gain) {
    if (choices == gains.length) {
      orders = Arrays.copyOf(orders, 2 * choices);
      gains = Arrays.copyOf(gains, 2 * choices);
    }
    orders[choices] = order;
    gains[choices++] = gain;
  }

  private void endRow(double mass, double typicalGain) {
    if (rows == ends.length) {
      ends = Arrays.copyOf(ends, 2 * rows);
      masses = Arrays.copyOf(masses, 2 * rows);
      blurs = Arrays.copyOf(blurs, 2 * rows);
    }
    ends[rows] = choices;
    masses[rows] = mass;
    blurs[rows++] = Math.max(BLUR * typicalGain, 1e-250);
  }
}

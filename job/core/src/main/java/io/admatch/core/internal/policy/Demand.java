package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.GainsByOrder;
import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Rates;
import java.util.Arrays;

/**
 * All that will compete for the slots, as rows: what the orders hold, and a sample of the traffic
 * to come. A row is a mass of like impressions, with a gain for each order that could have them.
 */
final class Demand {
  /** A row's choice is blurred over this share of its gain, which makes the problem smooth. */
  private static final double BLUR = 0.015;

  /** What comes varies by about the root of its count, so a few slots are planned as more. */
  private static final double SPARE_PER_ROOT = 0.25;

  /** Keeps a price below the best gain, so that impressions that are all alike still get in. */
  private static final double BELOW = 1 - 1e-9;

  private final double[] startPrices;
  private final GainsByOrder scratch;

  // By order number.
  final double[] capacities;
  final double[] highestPrices;
  private final double[] floors;

  // By row. Its choices end where the next row's begin.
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
   * Adds an order's slots and holdings. The least holdings are the ones at stake, so they are
   * grouped finest.
   *
   * @param stretch the factor on its empty slots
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

  /** Call this after all orders are added. */
  void addTraffic(MatchedImpression match, double mass) {
    scratch.of(match);
    double bestMargin = Double.NEGATIVE_INFINITY;
    double gainOfBest = 0;
    for (int index = 0; index < scratch.size(); index++) {
      int order = scratch.number(index);
      double gain = scratch.gain(index);
      if (gain > floors[order]) {
        addChoice(order, gain);
        highestPrices[order] = Math.max(highestPrices[order], gain * BELOW);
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

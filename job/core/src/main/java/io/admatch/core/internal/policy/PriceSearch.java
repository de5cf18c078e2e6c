package io.admatch.core.internal.policy;

import java.util.Arrays;

/**
 * Finds a plan's slot prices, by minimising the {@link SmoothDual} with Newton's method. Orders
 * that want the same impressions can only change their prices together, so adjusting one price at a
 * time would converge too slowly.
 */
final class PriceSearch {
  private static final int MOST_STEPS = 10;
  private static final int MOST_INNER_STEPS = 15;

  /** An order's price is settled when the order would get its capacity to within this share. */
  private static final double TOLERANCE = 0.01;

  private final Demand demand;
  private final int size;

  private PriceSearch(Demand demand) {
    this.demand = demand;
    this.size = demand.capacities.length;
  }

  /** Returns a price for each order number, starting from the last plan's. */
  static double[] solve(Demand demand, double[] start) {
    return new PriceSearch(demand).from(start);
  }

  private double[] from(double[] start) {
    double[] prices = moved(start, new double[size]);
    SmoothDual current = new SmoothDual(demand);
    SmoothDual trial = new SmoothDual(demand);
    current.evaluate(prices);
    // About the most by which a price may change in one step, as a share of its size.
    double reach = 0.5;
    for (int step = 0; step < MOST_STEPS && !isSettled(current, prices); step++) {
      double[] next = moved(prices, newtonStep(current, prices, reach));
      trial.evaluate(next);
      if (trial.value < current.value) {
        SmoothDual spare = current;
        current = trial;
        trial = spare;
        prices = next;
        reach = Math.min(1, reach * 1.5);
      } else {
        reach /= 4;
      }
    }
    return prices;
  }

  private double[] moved(double[] prices, double[] step) {
    double[] moved = new double[size];
    Arrays.setAll(moved, a -> Math.max(0, Math.min(demand.highestPrices[a], prices[a] + step[a])));
    return moved;
  }

  private boolean isFree(SmoothDual dual, double[] prices, int order) {
    return dual.gradient[order] > 0
        ? prices[order] > 0
        : prices[order] < demand.highestPrices[order];
  }

  private boolean isSettled(SmoothDual dual, double[] prices) {
    for (int a = 0; a < size; a++) {
      if (isFree(dual, prices, a)
          && Math.abs(dual.gradient[a]) > TOLERANCE * demand.capacities[a]) {
        return false;
      }
    }
    return true;
  }

  /** Solves (second derivative + damping) × step = −gradient, by conjugate gradients. */
  private double[] newtonStep(SmoothDual dual, double[] prices, double reach) {
    double[] damping = new double[size];
    double[] inverse = new double[size];
    double[] residual = new double[size];
    for (int a = 0; a < size; a++) {
      if (isFree(dual, prices, a)) {
        double scale = Math.max(prices[a], demand.highestPrices[a] / 16);
        damping[a] =
            (Math.abs(dual.gradient[a]) + TOLERANCE * demand.capacities[a]) / (reach * scale);
        inverse[a] = 1 / (dual.curvature[a] + damping[a]);
        residual[a] = -dual.gradient[a];
      }
    }
    double[] step = new double[size];
    double[] direction = new double[size];
    double[] curvedDirection = new double[size];
    double first = 0;
    double earlier = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_INNER_STEPS; round++) {
      double left = 0;
      for (int a = 0; a < size; a++) {
        left += residual[a] * inverse[a] * residual[a];
      }
      first = Math.max(first, left);
      if (!(left > first * 1e-3)) {
        break;
      }
      for (int a = 0; a < size; a++) {
        direction[a] = inverse[a] * residual[a] + left / earlier * direction[a];
        curvedDirection[a] = damping[a] * direction[a];
      }
      dual.addCurvature(direction, curvedDirection);
      double along = 0;
      for (int a = 0; a < size; a++) {
        along += direction[a] * curvedDirection[a];
      }
      // Worths at the ends of the doubles' range can overflow.
      if (!(along > 0 && Double.isFinite(left / along))) {
        break;
      }
      for (int a = 0; a < size; a++) {
        step[a] += left / along * direction[a];
        residual[a] -= left / along * curvedDirection[a];
      }
      earlier = left;
    }
    return step;
  }
}

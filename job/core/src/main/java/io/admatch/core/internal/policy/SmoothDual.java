package io.admatch.core.internal.policy;

import io.admatch.core.internal.util.QuickMath;
import java.util.Arrays;

/**
 * The function that a plan minimises, with its derivatives, at one set of slot prices. It is Σ
 * capacity·price, plus, for each row of the {@link Demand}, the row's mass times a soft maximum of
 * 0 and its gains less the prices.
 */
final class SmoothDual {
  /** A choice gets no share of a row if it is this many of the row's blurs behind the best. */
  private static final double REACH = 8;

  double value;

  /** By order number, the order's slots less the mass that it would get. */
  final double[] gradient;

  /** The diagonal of the second derivative. */
  final double[] curvature;

  // The rows that are split between several choices. Only these add to the second derivative.
  private int splitRows;
  private final int[] ends;
  private final double[] stiffness;
  private int[] orders;
  private double[] shares;

  private final Demand demand;

  SmoothDual(Demand demand) {
    this.demand = demand;
    gradient = new double[demand.capacities.length];
    curvature = new double[gradient.length];
    ends = new int[demand.rows];
    stiffness = new double[demand.rows];
    orders = new int[2 * demand.rows];
    shares = new double[orders.length];
  }

  void evaluate(double[] prices) {
    value = 0;
    splitRows = 0;
    for (int order = 0; order < prices.length; order++) {
      value += demand.capacities[order] * prices[order];
      gradient[order] = demand.capacities[order];
      curvature[order] = 0;
    }
    for (int row = 0; row < demand.rows; row++) {
      addRow(row, prices);
    }
  }

  private void addRow(int row, double[] prices) {
    int from = row == 0 ? 0 : demand.ends[row - 1];
    int to = demand.ends[row];
    double best = 0;
    for (int choice = from; choice < to; choice++) {
      double margin = demand.gains[choice] - prices[demand.orders[choice]];
      best = margin > best ? margin : best;
    }
    double sharpness = 1 / demand.blurs[row];
    double least = best - REACH * demand.blurs[row];
    int first = splitRows == 0 ? 0 : ends[splitRows - 1];
    int end = first;
    if (first + to - from > shares.length) {
      orders = Arrays.copyOf(orders, 2 * (first + to - from));
      shares = Arrays.copyOf(shares, orders.length);
    }
    double total = least < 0 ? QuickMath.exp(-best * sharpness) : 0;
    for (int choice = from; choice < to; choice++) {
      double margin = demand.gains[choice] - prices[demand.orders[choice]];
      if (margin > least) {
        orders[end] = demand.orders[choice];
        shares[end] = QuickMath.exp((margin - best) * sharpness);
        total += shares[end++];
      }
    }
    double mass = demand.masses[row];
    value += mass * (best + (total > 1 ? demand.blurs[row] * QuickMath.log(total) : 0));
    for (int i = first; i < end; i++) {
      shares[i] /= total;
      gradient[orders[i]] -= mass * shares[i];
      curvature[orders[i]] += mass * sharpness * shares[i] * (1 - shares[i]);
    }
    if (total > 1) {
      stiffness[splitRows] = mass * sharpness;
      ends[splitRows++] = end;
    }
  }

  /** Adds the product of the second derivative and {@code direction} to {@code sum}. */
  void addCurvature(double[] direction, double[] sum) {
    for (int row = 0, from = 0; row < splitRows; from = ends[row++]) {
      double mean = 0;
      for (int i = from; i < ends[row]; i++) {
        mean += shares[i] * direction[orders[i]];
      }
      for (int i = from; i < ends[row]; i++) {
        sum[orders[i]] += stiffness[row] * shares[i] * (direction[orders[i]] - mean);
      }
    }
  }
}

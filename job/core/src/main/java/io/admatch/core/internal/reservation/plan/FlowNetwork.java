package io.admatch.core.internal.reservation.plan;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives the rows of a sample to orders, such that as much as possible is given in all. A row has a
 * weight and can be split. An order that needs more pushes others over to other rows that they
 * match, and never takes anything from them for good. This is Dinic's maximum flow.
 */
final class FlowNetwork {
  /** An order's part of a row, in a list. Parts are immutable, so that networks can share them. */
  private record Part(int order, double weight, @Nullable Part next) {}

  private static final int UNREACHED = -1;

  /** A weight below this share of the heaviest row's is a rounding error. */
  private static final double ROUNDING = 1e-9;

  private final int[][] rowsOfOrder;
  private final double[] free;
  private final @Nullable Part[] parts;
  private final double negligible;

  // Of the present phase: how many orders lie between each order or row and one that needs more,
  // and the first of each order's rows that may still yield something.
  private final int[] orderDepth;
  private final int[] rowDepth;
  private final int[] nextRow;

  FlowNetwork(double[] rowWeights, int[][] rowsOfOrder) {
    this(
        rowsOfOrder,
        rowWeights.clone(),
        new Part[rowWeights.length],
        ROUNDING * Arrays.stream(rowWeights).max().orElse(0));
  }

  private FlowNetwork(
      int[][] rowsOfOrder, double[] free, @Nullable Part[] parts, double negligible) {
    this.rowsOfOrder = rowsOfOrder;
    this.free = free;
    this.parts = parts;
    this.negligible = negligible;
    orderDepth = new int[rowsOfOrder.length];
    rowDepth = new int[free.length];
    nextRow = new int[rowsOfOrder.length];
  }

  FlowNetwork copy() {
    return new FlowNetwork(rowsOfOrder, free.clone(), parts.clone(), negligible);
  }

  /**
   * Gives orders as much more as possible, up to what each wants.
   *
   * @param wanted by order, the weight that it wants; is reduced by what it gets
   */
  void give(double[] wanted) {
    while (findDepths(wanted)) {
      for (int order = 0; order < wanted.length; order++) {
        if (wanted[order] > negligible) {
          wanted[order] -= obtain(order, wanted[order]);
        }
      }
    }
  }

  /** Searches outwards from the orders that want more, and returns whether it met a free row. */
  private boolean findDepths(double[] wanted) {
    Arrays.fill(orderDepth, UNREACHED);
    Arrays.fill(rowDepth, UNREACHED);
    Arrays.fill(nextRow, 0);
    int[] queue = new int[wanted.length];
    int size = 0;
    double allWanted = 0;
    for (int order = 0; order < wanted.length; order++) {
      if (wanted[order] > negligible) {
        orderDepth[order] = 0;
        queue[size++] = order;
        allWanted += wanted[order];
      }
    }
    double found = 0;
    // Searching on after far more has been found than is wanted would seldom spare a phase.
    for (int i = 0; i < size && found < 4 * allWanted; i++) {
      for (int row : rowsOfOrder[queue[i]]) {
        if (rowDepth[row] == UNREACHED) {
          rowDepth[row] = orderDepth[queue[i]];
          found += free[row] > negligible ? free[row] : 0;
          for (Part part = parts[row]; part != null; part = part.next) {
            if (orderDepth[part.order] == UNREACHED) {
              orderDepth[part.order] = rowDepth[row] + 1;
              queue[size++] = part.order;
            }
          }
        }
      }
    }
    return found > 0;
  }

  /** Gets an order up to so much more, from free rows or from deeper orders that can move. */
  private double obtain(int order, double wanted) {
    double missing = wanted;
    for (int[] rows = rowsOfOrder[order]; nextRow[order] < rows.length; nextRow[order]++) {
      int row = rows[nextRow[order]];
      double taken = free[row] > negligible ? Math.min(missing, free[row]) : 0;
      free[row] -= taken;
      for (Part part = rowDepth[row] == orderDepth[order] ? parts[row] : null;
          part != null && missing - taken > negligible;
          part = part.next) {
        if (orderDepth[part.order] == orderDepth[order] + 1) {
          double moved = obtain(part.order, Math.min(missing - taken, part.weight));
          change(row, part.order, -moved);
          taken += moved;
        }
      }
      change(row, order, taken);
      missing -= taken;
      if (missing <= negligible) {
        break;
      }
    }
    return wanted - missing;
  }

  private void change(int row, int order, double change) {
    if (change == 0) {
      return;
    }
    Part others = null;
    double weight = change;
    for (Part part = parts[row]; part != null; part = part.next) {
      if (part.order == order) {
        weight += part.weight;
      } else {
        others = new Part(part.order, part.weight, others);
      }
    }
    parts[row] = weight > negligible ? new Part(order, weight, others) : others;
  }
}

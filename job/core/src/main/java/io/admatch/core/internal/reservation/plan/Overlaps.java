package io.admatch.core.internal.reservation.plan;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/**
 * Finds the orders whose audiences overlap an order's, by the rows of the sample that they share.
 */
final class Overlaps {
  private final Supply supply;
  private final List<Claim> claims;

  /** For each row, the indexes of the claims that match it. */
  private final int[][] claimsOfRow;

  private final int[] sizes;

  /** By claim, scratch space that is all 0 between calls. */
  private final double[] shared;

  private final int[] sharing;

  /** Creates an empty index, to which each claim must then be {@link #add added}. */
  Overlaps(Supply supply, List<Claim> claims) {
    this.supply = supply;
    this.claims = claims;
    this.claimsOfRow = new int[supply.rows()][4];
    this.sizes = new int[supply.rows()];
    this.shared = new double[claims.size()];
    this.sharing = new int[claims.size()];
  }

  /** Indexes the claim at a place in the list, and returns the work. */
  long add(int index) {
    int[] rows = claims.get(index).rows;
    for (int row : rows) {
      if (sizes[row] == claimsOfRow[row].length) {
        claimsOfRow[row] = Arrays.copyOf(claimsOfRow[row], 2 * sizes[row]);
      }
      claimsOfRow[row][sizes[row]++] = index;
    }
    return 1 + 5L * rows.length;
  }

  /**
   * Calls an action for each other order that fits some of an order's matches, with the share of
   * those matches that it fits. Flights are ignored. Returns the work.
   *
   * @param mostWork the work after which no further row is looked at. The rows are in no sequence
   *     that matters, so the first ones stand for all.
   */
  long forEachSharing(Claim order, long mostWork, ObjDoubleConsumer<Claim> action) {
    long work = 0;
    int count = 0;
    double weight = 0;
    for (int i = 0; i < order.rows.length && work < mostWork; i++) {
      int row = order.rows[i];
      for (int k = 0; k < sizes[row]; k++) {
        int other = claimsOfRow[row][k];
        if (shared[other] == 0) {
          sharing[count++] = other;
        }
        shared[other] += Math.max(Double.MIN_NORMAL, supply.weightOf(row));
      }
      weight += Math.max(Double.MIN_NORMAL, supply.weightOf(row));
      work += sizes[row];
    }
    for (int i = 0; i < count; i++) {
      Claim other = claims.get(sharing[i]);
      if (other != order) {
        action.accept(other, shared[sharing[i]] / weight);
      }
      shared[sharing[i]] = 0;
    }
    return work + (long) count * (20 + 2L * order.matches.length);
  }
}

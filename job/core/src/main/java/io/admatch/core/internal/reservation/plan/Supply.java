package io.admatch.core.internal.reservation.plan;

import io.admatch.core.internal.reservation.forecast.SampledImpression;
import java.util.Arrays;
import java.util.List;

/**
 * The sampled impressions, once for each span of the horizon, and the orders' claims on them.
 *
 * <p>An order claims all its matches of a span with one <em>strength</em>. An impression is shared
 * among its claims in proportion to their strengths, and the exchange always claims it with a
 * strength of 1. So two orders with strengths of 2 and 1 get a half and a quarter, and leave a
 * quarter unsold.
 */
final class Supply {
  private final double[] weights;

  // These arrays are indexed by span, and then by row.

  /** The part of each row's weight that no order has been given yet. */
  private final double[][] left;

  /** The strength of the claims of orders that are served later, and of the exchange. */
  private final double[][] laterClaims;

  /** The strength of all claims; and once they are shared out, what a strength of 1 gets. */
  private final double[][] claims;

  Supply(List<SampledImpression> sample, int spans) {
    weights = sample.stream().mapToDouble(SampledImpression::weight).toArray();
    left = new double[spans][];
    laterClaims = new double[spans][weights.length];
    claims = new double[spans][weights.length];
    Arrays.setAll(left, span -> weights.clone());
  }

  int rows() {
    return weights.length;
  }

  double weightOf(int row) {
    return weights[row];
  }

  double weightOf(int[] rows) {
    return sum(weights, rows);
  }

  double left(int span, int[] rows) {
    return sum(left[span], rows);
  }

  /** Gives away a share of what is left of some rows. */
  void take(int span, int[] rows, double share) {
    for (int row : rows) {
      left[span][row] *= 1 - share;
    }
  }

  // Each of the methods below that takes only a span returns its work.

  long clearLaterClaims(int span) {
    Arrays.fill(laterClaims[span], 1);
    return weights.length;
  }

  void claimLater(int span, int[] rows, double strength) {
    add(laterClaims[span], rows, strength);
  }

  long clearClaims(int span) {
    System.arraycopy(laterClaims[span], 0, claims[span], 0, weights.length);
    return weights.length;
  }

  void claim(int span, int[] rows, double strength) {
    add(claims[span], rows, strength);
  }

  long shareOut(int span) {
    for (int row = 0; row < weights.length; row++) {
      claims[span][row] = left[span][row] / claims[span][row];
    }
    return weights.length;
  }

  /** After {@link #shareOut}, the weight that a claim of strength 1 gets from some rows. */
  double perStrength(int span, int[] rows) {
    return sum(claims[span], rows);
  }

  /** After {@link #shareOut}, gives the claims their shares and keeps the rest for later orders. */
  long grantClaims(int span) {
    for (int row = 0; row < weights.length; row++) {
      left[span][row] = claims[span][row] * laterClaims[span][row];
    }
    return weights.length;
  }

  private static void add(double[] values, int[] rows, double amount) {
    for (int row : rows) {
      values[row] += amount;
    }
  }

  private static double sum(double[] values, int[] rows) {
    double sum = 0;
    for (int row : rows) {
      sum += values[row];
    }
    return sum;
  }
}

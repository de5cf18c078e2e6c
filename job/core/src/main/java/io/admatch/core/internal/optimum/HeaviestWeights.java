package io.admatch.core.internal.optimum;

import io.admatch.core.internal.util.RankedWeights;
import java.util.function.DoubleConsumer;

/**
 * Keeps the greatest of a stream of positive numbers, as many as there are slots. The optimum of
 * plain input needs no other impressions.
 */
public final class HeaviestWeights {
  /**
   * The batch grows up to the kept numbers divided by this, about twenty for each leaf of the trie.
   */
  private static final int KEPT_PER_BATCHED = 8;

  private final RankedWeights kept = new RankedWeights(1);
  private long limit;

  /** A number at or below this threshold cannot be among the greatest. */
  private double threshold;

  /**
   * New numbers wait here, so that an impression costs one append and the trie is updated in bulk.
   */
  private double[] batch = new double[2];

  private int batched;

  /** Takes in a number, and returns whether it may be among the greatest. */
  public boolean add(double number) {
    if (number <= threshold) {
      return false;
    }
    if (batched == batch.length) {
      settle();
      if (batch.length < kept.size() / KEPT_PER_BATCHED) {
        batch = new double[batch.length * 2];
      }
    }
    batch[batched++] = number;
    return true;
  }

  /** Raises the limit on how many numbers are kept, and returns whether it was lower before. */
  public boolean keepAtLeast(long count) {
    if (count <= limit) {
      return false;
    }
    settle();
    limit = count;
    threshold = 0;
    return true;
  }

  public long limit() {
    return limit;
  }

  int size() {
    return (int) Math.min(limit, (long) kept.size() + batched);
  }

  double sumOfGreatest(long count) {
    settle();
    return kept.sumOfHeaviest(count);
  }

  /**
   * The number at a rank, where 0 is the greatest. Past the kept numbers, it is an upper bound on
   * any number that was dropped, or 0 if none was.
   */
  double at(long rank) {
    settle();
    return rank < kept.size()
        ? kept.at((int) rank)
        : kept.size() < limit || limit == 0 ? 0 : kept.lightest();
  }

  /** Visits the kept numbers, greatest first. */
  public void forEach(DoubleConsumer action) {
    settle();
    kept.forEach(action);
  }

  private void settle() {
    kept.addAll(batch, batched);
    batched = 0;
    while (kept.size() > limit) {
      kept.removeLightest();
    }
    if (kept.size() == limit) {
      threshold = limit == 0 ? Double.POSITIVE_INFINITY : kept.lightest();
    }
  }
}

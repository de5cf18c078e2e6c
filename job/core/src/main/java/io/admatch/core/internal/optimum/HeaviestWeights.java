package io.admatch.core.internal.optimum;

import io.admatch.core.internal.util.RankedWeights;
import java.util.function.DoubleConsumer;

/** The greatest of a stream of positive numbers, as many as there are slots. */
public final class HeaviestWeights {
  /** A batch of this share has about twenty numbers for each leaf of the trie. */
  private static final int KEPT_PER_BATCHED = 8;

  private final RankedWeights kept = new RankedWeights(1);
  private long limit;

  /** No number up to this can matter. */
  private double threshold;

  /** Numbers wait here, so that an impression costs one append and the trie is visited warm. */
  private double[] batch = new double[2];

  private int batched;

  /** Returns whether the number may be among the greatest. */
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

  /** Returns whether that is more than before. */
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

  /** The number that has this many before it, or else the most that one dropped can have been. */
  double at(long rank) {
    settle();
    return rank < kept.size()
        ? kept.at((int) rank)
        : kept.size() < limit || limit == 0 ? 0 : kept.lightest();
  }

  /** Greatest first. */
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

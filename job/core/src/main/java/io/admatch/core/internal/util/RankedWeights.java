package io.admatch.core.internal.util;

import java.util.function.DoubleConsumer;

/**
 * A sorted multiset of positive weights w₀ ≥ w₁ ≥ …, with sums of the form Σ wⱼ·ratio^j.
 *
 * <p>It is a binary trie over the weights' bits, with sorted arrays as leaves. Its shape depends
 * only on its contents, never on the sequence in which they arrived. So a copy rebuilt from a
 * checkpoint rounds every sum exactly as the original did, and leads to the same decisions.
 */
public final class RankedWeights {
  private final double ratio;
  private WeightNode root = WeightNode.empty();

  public RankedWeights(double ratio) {
    this.ratio = ratio;
  }

  /** Creates a multiset that holds one weight {@code count} times. */
  public static RankedWeights repeating(double ratio, double weight, int count) {
    RankedWeights weights = new RankedWeights(ratio);
    weights.root = WeightNode.repeating(weight, count);
    return weights;
  }

  public int size() {
    return root.count;
  }

  public void add(double weight) {
    root = root.add(weight);
  }

  /** Adds the first {@code count} weights of an array, and overwrites that part of the array. */
  public void addAll(double[] weights, int count) {
    root = root.addAll(weights, 0, count);
  }

  public void removeLightest() {
    root = root.removeLightest();
  }

  public double lightest() {
    return root.lightest();
  }

  public int countAbove(double weight) {
    return root.countAbove(weight);
  }

  /** The weight at a rank, where rank 0 is the heaviest. */
  public double at(int rank) {
    return root.at(rank);
  }

  public double sum() {
    return root.sum(ratio);
  }

  public double sumOfHeaviest(long count) {
    return root.sumOfHeaviest((int) Math.min(count, size()), ratio);
  }

  /** Visits the weights, heaviest first. */
  public void forEach(DoubleConsumer action) {
    root.forEach(action);
  }
}

package io.admatch.core;

import java.util.function.DoubleConsumer;

/**
 * A multiset of positive weights w₀ ≥ w₁ ≥ …, with sums of the form Σ wⱼ·ratio^j.
 *
 * <p>It is a binary trie over the weights' bits, with sorted arrays as leaves. Its shape depends
 * only on its contents, never on their order of arrival. So a copy rebuilt from a checkpoint rounds
 * every sum exactly as the original did, and makes the same decisions.
 */
final class RankedWeights {
  private final double ratio;
  private WeightNode root = WeightNode.empty();

  RankedWeights(double ratio) {
    this.ratio = ratio;
  }

  int size() {
    return root.count;
  }

  void add(double weight) {
    root = root.add(weight);
  }

  void removeLightest() {
    root = root.removeLightest();
  }

  double lightest() {
    return root.lightest();
  }

  int countAbove(double weight) {
    return root.countAbove(weight);
  }

  double sum() {
    return root.sum(ratio);
  }

  double sumOfHeaviest(long count) {
    return root.sumOfHeaviest((int) Math.min(count, size()), ratio);
  }

  /** Visits the weights, heaviest first. */
  void forEach(DoubleConsumer action) {
    root.forEach(action);
  }
}

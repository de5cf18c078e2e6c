package io.admatch.core;

import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * The best allocation in hindsight: slots by value descending, paired with the heaviest weights. It
 * keeps only as many weights as there are slots.
 */
final class Optimum {
  private static final int LARGEST_BATCH = 4096;

  private final Ledger ledger;
  private final Journal journal;
  private final RankedWeights heaviest = new RankedWeights(1);
  private long limit;

  /** No weight up to this can matter. */
  private double threshold;

  /** Weights wait here, so that an impression costs one append and the trie is visited warm. */
  private double[] batch = new double[2];

  private int batched;

  Optimum(Ledger ledger, Journal journal) {
    this.ledger = ledger;
    this.journal = journal;
  }

  void observe(double weight) {
    if (weight <= threshold) {
      return;
    }
    if (batched == batch.length) {
      settle();
      if (batch.length < Math.min(heaviest.size() / 4, LARGEST_BATCH)) {
        batch = new double[batch.length * 2];
      }
    }
    batch[batched++] = weight;
    journal.weight(weight);
  }

  void keepAtLeast(long slots) {
    if (slots > limit) {
      settle();
      limit = slots;
      threshold = 0;
      // Replaying the old journal under the new limit would bring dropped weights back.
      journal.abandon();
    }
  }

  long limit() {
    return limit;
  }

  int size() {
    return (int) Math.min(limit, (long) heaviest.size() + batched);
  }

  double value() {
    settle();
    // Summed by parts: each step down in value applies to all the slots above it.
    List<Account> accounts = ledger.ranked();
    double total = 0;
    long slots = 0;
    for (int i = 0; i < accounts.size(); i++) {
      slots += accounts.get(i).capacity;
      double next = i + 1 < accounts.size() ? accounts.get(i + 1).valuePerClick : 0;
      total += (accounts.get(i).valuePerClick - next) * heaviest.sumOfHeaviest(slots);
    }
    return total;
  }

  void forEachWeight(DoubleConsumer action) {
    settle();
    heaviest.forEach(action);
  }

  private void settle() {
    for (int i = 0; i < batched; i++) {
      heaviest.add(batch[i]);
    }
    batched = 0;
    while (heaviest.size() > limit) {
      heaviest.removeLightest();
    }
    if (heaviest.size() == limit) {
      threshold = limit == 0 ? Double.POSITIVE_INFINITY : heaviest.lightest();
    }
  }
}

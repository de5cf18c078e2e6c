package io.admatch.core.internal.policy;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.function.DoubleUnaryOperator;

/**
 * The distribution of this period's weights, and how far a forecast can trust it. Each new batch of
 * weights is compared with the distribution so far. A batch that differs by more than chance lowers
 * the trust at once, and makes older weights count less. Each batch that agrees restores half of
 * the missing trust.
 */
public final class WeightModel {
  /** Two samples of n from one distribution are rarely further apart than this divided by √n. */
  private static final double CHANCE = 1.5;

  private static final double DISTRUST_PER_MISS = 1.5;
  private static final double FORGETTING_PER_MISS = 8;

  private WeightHistogram settled = new WeightHistogram();
  private WeightHistogram batch = new WeightHistogram();
  private double trust;

  public void add(double weight) {
    batch.add(weight);
  }

  /**
   * Merges the batch, which must not be empty. Returns the factor by which older weights shrank.
   */
  public double settle() {
    double kept = 1;
    double smaller = Math.min(batch.total(), settled.total());
    if (smaller > 0) {
      // The miss is the distance beyond chance, as a share of the most that it could be. So even a
      // small batch can miss completely.
      double chance = CHANCE / Math.sqrt(smaller);
      double beyond = batch.distanceFrom(settled) - chance;
      double miss = beyond > 0 && chance < 1 ? beyond / (1 - chance) : 0;
      double earned = Math.max(0, 1 - DISTRUST_PER_MISS * miss);
      trust = Math.min(earned, (trust + earned) / 2);
      kept = StrictMath.exp(-FORGETTING_PER_MISS * miss);
      settled.scale(kept);
    }
    settled.addAll(batch);
    batch = new WeightHistogram();
    return kept;
  }

  /** How steady the weights have been, from 0 (not at all, or not yet known) to 1. */
  public double trust() {
    return trust;
  }

  public DoubleUnaryOperator quantiles() {
    return settled.quantiles();
  }

  public void write(ByteWriter out) {
    settled.write(out);
    batch.write(out);
    out.real(trust);
  }

  public void read(ByteReader in) {
    settled = WeightHistogram.read(in);
    batch = WeightHistogram.read(in);
    trust = in.real();
  }
}

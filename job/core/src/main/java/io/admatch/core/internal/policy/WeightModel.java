package io.admatch.core.internal.policy;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.function.DoubleUnaryOperator;

/**
 * What today's weights look like, and how far that can be trusted. Each batch of traffic is held
 * against the model so far. A batch that differs by more than chance costs trust at once and makes
 * the model forget; trust comes back by halves.
 */
public final class WeightModel {
  /** Two samples of n from one distribution rarely differ by more than this over √n. */
  private static final double CHANCE = 1.5;

  private static final double DISTRUST_PER_MISS = 1.5;
  private static final double FORGETTING_PER_MISS = 8;

  private WeightHistogram settled = new WeightHistogram();
  private WeightHistogram batch = new WeightHistogram();
  private double trust;

  public void add(double weight) {
    batch.add(weight);
  }

  /** Takes in the batch, which must not be empty, and returns what share of the past it kept. */
  public double settle() {
    double kept = 1;
    double smaller = Math.min(batch.total(), settled.total());
    if (smaller > 0) {
      // The share of the room above chance, so that even a small batch can miss completely.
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

  /** From 0 to 1. */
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

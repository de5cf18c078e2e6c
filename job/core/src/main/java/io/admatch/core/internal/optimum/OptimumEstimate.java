package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.ledger.Orders;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the optimum's gain from a sample of a period's impressions, in bounded memory. Only the
 * count of impressions decides when the prices take a step, so asking for the figure or saving the
 * state never changes the result.
 */
public final class OptimumEstimate {
  /** Is told of each impression just before it enters the sample, so that it can be saved. */
  public interface Listener {
    default void sampled(int place, UniformSample.Row row, boolean replaces) {}
  }

  /** The prices take a step whenever the count has grown by this share. */
  private static final double GROWTH_PER_STEP = 0.035;

  /** The most matches that a step may visit, which takes some 15 ms. */
  private static final long BUDGET = 1_500_000;

  /** The fewest matches of a step that each impression works off, so that none waits for it all. */
  private static final long LEAST_PART = 2000;

  private static final double BLUR = 0.02;

  // As the period closes, there is time for the whole sample and a finer blur.
  private static final int LAST_STEPS = 24;
  private static final long LAST_BUDGET = 12_000_000;
  private static final double LAST_BLUR = 0.008;

  // An estimate that begins in the middle of a period starts with prices of 0. It catches up by
  // taking this many steps at short intervals.
  private static final int STEPS_TO_CATCH_UP = 60;
  private static final int IMPRESSIONS_WHILE_BEHIND = 16;

  /**
   * Up to this many impressions, the sample holds them all and nearly every step visits them all.
   */
  private static final int IMPRESSIONS_BEFORE_KEEPING_MOST_VALUABLE = 4096;

  private static final int FIRST_FORMAT_WITH_MOST_VALUABLE = 6;

  private final Orders orders;
  private final UniformSample sample = new UniformSample();
  private final ClearingPrices clearing;

  /**
   * Null while there are few impressions, and in a period that an earlier release had begun to
   * sample.
   */
  private @Nullable MostValuable mostValuable;

  private long seen;
  private long seenAtStep;
  private int stepsBehind;

  public OptimumEstimate(Orders orders) {
    this.orders = orders;
    this.clearing = new ClearingPrices(orders);
  }

  /**
   * Starts from the impressions that an earlier method kept, which stand for all so far.
   *
   * @param known how many orders there were when those impressions were matched
   */
  public void startFrom(List<MatchedImpression> earlier, int known) {
    for (MatchedImpression impression : earlier) {
      if (mostValuable != null) {
        mostValuable.offer(new UniformSample.Row(impression, known));
      }
      add(() -> impression, known, new Listener() {});
    }
    if (seen > 0) {
      stepsBehind = STEPS_TO_CATCH_UP;
      step(BUDGET, BLUR);
    }
  }

  public void observe(CurrentImpression impression, Listener listener) {
    if (mostValuable != null) {
      mostValuable.offer(impression);
    }
    add(impression::toMatchedImpression, orders.size(), listener);
    long since = seen - seenAtStep;
    if (since > seenAtStep * GROWTH_PER_STEP
        || (stepsBehind > 0 && since >= IMPRESSIONS_WHILE_BEHIND)) {
      step(BUDGET, BLUR);
    }
    clearing.advance(Math.max(LEAST_PART, (long) (BUDGET / (1 + seenAtStep * GROWTH_PER_STEP))));
  }

  private void add(Supplier<MatchedImpression> impression, int known, Listener listener) {
    int place = sample.placeFor(++seen);
    if (place >= 0) {
      UniformSample.Row row = new UniformSample.Row(impression.get(), known);
      listener.sampled(place, row, sample.isClosed());
      sample.put(place, row);
    }
    if (seen == IMPRESSIONS_BEFORE_KEEPING_MOST_VALUABLE && !sample.isClosed()) {
      mostValuable = new MostValuable(orders);
      sample.rows().forEach(mostValuable::offer);
    }
  }

  private void step(long budget, double blur) {
    clearing.begin(sample.rows(), mostValuable, seen, budget, blur);
    seenAtStep = seen;
    stepsBehind = Math.max(0, stepsBehind - 1);
  }

  /** Takes extra steps with a finer blur, to improve the period's final figure. */
  public void finish() {
    for (int left = LAST_STEPS + stepsBehind; left > 0 && seen > 0; left--) {
      step(LAST_BUDGET, LAST_BLUR);
    }
  }

  public double gain() {
    return clearing.gainAfter(seen - seenAtStep);
  }

  public UniformSample sample() {
    return sample;
  }

  /**
   * Writes the state of the estimate. The sample's rows are saved in the journal.
   *
   * <pre>
   * impressions, impressions at the last step, steps behind, whether the sample is closed
   * slot prices, their last steps, typical gain, gain, gain for each further impression
   * from format 6: whether it keeps the most valuable impressions; if so, their threshold and rows
   * </pre>
   */
  public void write(ByteWriter out) {
    clearing.write(
        out.varLong(seen).varLong(seenAtStep).varLong(stepsBehind).flag(sample.isClosed()));
    out.flag(mostValuable != null);
    if (mostValuable != null) {
      mostValuable.write(out);
    }
  }

  public void read(ByteReader in) {
    seen = in.varLong();
    seenAtStep = in.varLong();
    stepsBehind = in.varInt();
    sample.closeIf(in.flag());
    clearing.read(in);
    if (in.version() >= FIRST_FORMAT_WITH_MOST_VALUABLE && in.flag()) {
      mostValuable = new MostValuable(orders);
      mostValuable.read(in);
    }
  }
}

package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Thresholds;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The advice of the {@code adaptive} policy. It names the order with the largest expected gain over
 * three futures: traffic stops now, goes on for a while, or runs somewhat above the forecast. In
 * each future a slot has a {@link SlotPrices price}, and an impression gains what it is worth above
 * that price. With no history all prices are 0, so the advice is that of {@code greedy}.
 *
 * <p>The volume to come is the last period's, scaled by this period's count so far and by the
 * {@link WeightModel trust} in this period's weights. It is also capped at a multiple of the count
 * so far, so that little is staked on a future that a sudden change could take away.
 *
 * <p>The forecast knows only weights. Where tags, candidates, a CPM or a flight capacity apply, it
 * advises as {@code greedy} does.
 */
public final class Forecast implements Advice {

  /**
   * A future in which traffic goes on.
   *
   * @param chance the probability of this future
   * @param shareOfForecast its volume, as a share of the forecast
   * @param timesSeen the cap on its volume, as a multiple of this period's count so far
   */
  private record Scenario(double chance, double shareOfForecast, double timesSeen) {}

  private static final double CHANCE_OF_STOP = 0.1;
  private static final Scenario NEAR = new Scenario(0.4, 0.8, 1.5);
  private static final Scenario FAR = new Scenario(0.5, 1.25, 10);

  // How much of the last period's later fall or rise in weights is expected again. The change may
  // have been chance, and hoping for too much costs more than hoping for too little.
  private static final double BELIEF_IN_FALL = 0.5;
  private static final double BELIEF_IN_RISE = 0.25;

  /** Added to both periods' counts, so that the first few impressions do not swing their ratio. */
  private static final double PRIOR_COUNT = 20;

  // Prices are set twice a bin and whenever the count has grown by 40%, but not for a tiny batch.
  private static final int PLANS_PER_BIN = 2;
  private static final double GROWTH_PER_PLAN = 1.4;
  private static final int SMALLEST_BATCH = 16;

  private final Ledger ledger;
  private final double binsPerMilli;
  private @Nullable TrafficCurve previous;
  private TrafficCurve today = new TrafficCurve();
  private final WeightModel weights = new WeightModel();

  /** The latest timestamp so far, in {@link TrafficCurve} bins. Stragglers do not move it back. */
  private double time;

  private long seen;
  private double timeAtPlan;
  private long seenAtPlan;

  // By order number. An order that has joined since the last plan has no price.
  private double[] nearPrices = {};
  private double[] farPrices = {};

  public Forecast(Ledger ledger, @Nullable TrafficCurve previous) {
    this.ledger = ledger;
    this.binsPerMilli = TrafficCurve.BINS / ((double) ledger.end - ledger.start);
    this.previous = previous == null ? null : previous.copy();
  }

  @Override
  public @Nullable Order advise(CurrentImpression impression, Held holdings) {
    if (!impression.isUniform()) {
      return ledger.floors().best(impression);
    }
    double weight = impression.weight;
    time =
        Math.min(
            TrafficCurve.BINS,
            Math.max(time, (impression.timestamp - ledger.start) * binsPerMilli));
    today.add(time, weight);
    seen++;
    if (previous != null) {
      weights.add(weight);
      if (isPlanDue()) {
        plan(previous, ledger.inFlightAt(impression.timestamp).orders, holdings);
      }
    }
    Thresholds floors = ledger.floors();
    int best = -1;
    double bestGain = -1;
    for (int index = 0; index < impression.size(); index++) {
      int number = impression.number(index);
      if (weight > floors.get(number)) {
        double gain =
            expectedGain(number, floors.scale(number) * weight, floors.margin(number, weight));
        if (gain > bestGain) {
          best = number;
          bestGain = gain;
        }
      }
    }
    return best < 0 ? null : ledger.orders().get(best);
  }

  private double expectedGain(int number, double worth, double gainNow) {
    if (number >= nearPrices.length) {
      return gainNow;
    }
    return CHANCE_OF_STOP * gainNow
        + NEAR.chance() * clamp(0, worth - nearPrices[number], gainNow)
        + FAR.chance() * clamp(0, worth - farPrices[number], gainNow);
  }

  private static double clamp(double low, double value, double high) {
    return value < low ? low : value > high ? high : value;
  }

  private boolean isPlanDue() {
    return seen >= seenAtPlan + SMALLEST_BATCH
        && (seen >= seenAtPlan * GROWTH_PER_PLAN
            || (int) (time * PLANS_PER_BIN) > (int) (timeAtPlan * PLANS_PER_BIN));
  }

  private void plan(TrafficCurve history, Order[] inFlight, Held holdings) {
    seenAtPlan = seen;
    timeAtPlan = time;
    weights.settle();
    double before = history.countBefore(time);
    double after = history.countBefore(TrafficCurve.BINS) - before;
    double volume = weights.trust() * after * (seen + PRIOR_COUNT) / (before + PRIOR_COUNT);
    double rise = history.riseAfter(time);
    double level = StrictMath.pow(2, rise * (rise < 0 ? BELIEF_IN_FALL : BELIEF_IN_RISE));
    DoubleUnaryOperator quantiles = weights.quantiles().andThen(weight -> weight * level);
    nearPrices = prices(NEAR, volume, quantiles, inFlight, holdings);
    farPrices = prices(FAR, volume, quantiles, inFlight, holdings);
  }

  private double[] prices(
      Scenario scenario,
      double forecast,
      DoubleUnaryOperator quantiles,
      Order[] inFlight,
      Held holdings) {
    double volume = Math.min(forecast * scenario.shareOfForecast(), seen * scenario.timesSeen());
    double[] byNumber = new double[ledger.orders().size()];
    if (volume > 0) {
      double[] byPosition =
          SlotPrices.solve(inFlight, holdings, rank -> quantiles.applyAsDouble(rank / volume));
      for (int position = 0; position < inFlight.length; position++) {
        byNumber[inFlight[position].number] = byPosition[position];
      }
    }
    return byNumber;
  }

  @Override
  public TrafficCurve history() {
    return today;
  }

  @Override
  public void write(ByteWriter out) {
    today.write(out);
    out.real(time).varLong(seen).flag(previous != null);
    if (previous != null) {
      previous.write(out);
      weights.write(out);
      out.real(timeAtPlan).varLong(seenAtPlan).reals(nearPrices);
      Arrays.stream(farPrices).forEach(out::real);
    }
  }

  @Override
  public void read(ByteReader in) {
    today = TrafficCurve.read(in);
    time = in.real();
    seen = in.varLong();
    if (in.flag()) {
      previous = TrafficCurve.read(in);
      weights.read(in);
      timeAtPlan = in.real();
      seenAtPlan = in.varLong();
      nearPrices = in.reals();
      farPrices = DoubleStream.generate(in::real).limit(nearPrices.length).toArray();
    }
  }
}

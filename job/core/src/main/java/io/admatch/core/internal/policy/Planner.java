package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Orders;
import io.admatch.core.internal.ledger.Thresholds;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The advice of the {@code planned} policy. It names the order with the largest worth − max(slot
 * price, floor), if that is above the exchange's price and any reservation's bid.
 *
 * <p>From time to time the planner sets the slot prices at which the traffic still to come would
 * just fill the orders. A sample of the recent traffic stands in for the traffic to come. When the
 * worths change by more than chance, the planner forgets the older part of the sample and expects
 * less traffic.
 */
public final class Planner implements Advice {
  // A plan is made in each bin, and whenever the count has grown by half, but not for a tiny batch.
  private static final double GROWTH_PER_PLAN = 1.5;
  private static final int SMALLEST_BATCH = 16;

  /** Plans for less than the forecast, since an empty slot costs more than one filled too early. */
  private static final double SHARE_OF_FORECAST = 0.9;

  /** How much the sample favours an impression far below every slot price, against 1 above one. */
  private static final double LEAST_IMPORTANCE = 0.01;

  private static final double LEAST_HORIZON = 2;
  private static final double HORIZON_PER_PRICE = 300;

  private static final double LARGEST_BOOST = 1e100;

  private final Ledger ledger;
  private final TrafficSample sample;
  private final TrafficVolume volume;
  private final WeightModel worths = new WeightModel();

  /** By order number. An order that has joined since the last plan has no price. */
  private double[] prices = {};

  /** A rising factor on the emphasis of new impressions, which makes older ones count less. */
  private double boost = 1;

  private double totalEmphasis;
  private double totalWorth;
  private long seenAtPlan;
  private double timeAtPlan;

  /**
   * The number of choices in the last plan. It only sizes the next plan's arrays, so is not saved.
   */
  private int choicesAtPlan;

  public Planner(Ledger ledger, TrafficSample sample, @Nullable TrafficCurve previous) {
    this.ledger = ledger;
    this.sample = sample;
    this.volume = new TrafficVolume(previous);
  }

  @Override
  public @Nullable Order advise(CurrentImpression impression, Held held) {
    if (isPlanDue()) {
      plan(impression, held);
    }
    Orders orders = ledger.orders();
    Thresholds floors = ledger.floors();
    double price = impression.price;
    int best = -1;
    double bestMargin = price;
    double bestWorth = Double.MIN_NORMAL;
    double closeness = 0;
    for (int index = 0; index < impression.size(); index++) {
      int number = impression.number(index);
      double key = impression.key(index);
      double worth = floors.scale(number) * key;
      double gain = floors.margin(number, key);
      bestWorth = worth > bestWorth ? worth : bestWorth;
      if (gain > price) {
        double slotPrice = slotPrice(number);
        double margin = worth - slotPrice < gain ? worth - slotPrice : gain;
        if (margin > bestMargin
            || (margin == bestMargin
                && best >= 0
                && orders.get(number).isBefore(orders.get(best)))) {
          best = number;
          bestMargin = margin;
        }
        closeness = closer(closeness, worth - price, slotPrice);
      }
    }
    observe(impression, bestWorth, closeness);
    return best < 0 ? null : orders.get(best);
  }

  /**
   * Raises an impression's closeness to account for one more order. The closeness is the largest
   * ratio of gain to slot price over the orders, capped at 1.
   */
  private static double closer(double closeness, double gain, double slotPrice) {
    return gain > closeness * slotPrice ? Math.min(1, gain / slotPrice) : closeness;
  }

  /**
   * Computes the closeness with the orders sorted by {@link Order#RANKING}. Its last digit depends
   * on the sequence of the orders, and recorded decisions depend on that digit.
   */
  private double closenessByRanking(CurrentImpression impression) {
    Thresholds floors = ledger.floors();
    List<Order> gaining = new ArrayList<>();
    for (int index = 0; index < impression.size(); index++) {
      if (floors.margin(impression.number(index), impression.key(index)) > impression.price) {
        gaining.add(ledger.orders().get(impression.number(index)));
      }
    }
    gaining.sort(Order.RANKING);
    double closeness = 0;
    for (Order order : gaining) {
      closeness =
          closer(
              closeness,
              order.worthOf(impression.keyFor(order)) - impression.price,
              slotPrice(order));
    }
    return closeness;
  }

  private void observe(CurrentImpression impression, double bestWorth, double closeness) {
    volume.add(binOf(impression.timestamp), impression.weight);
    worths.add(bestWorth);
    totalWorth += bestWorth;
    double emphasis = boost * volume.seen;
    totalEmphasis += emphasis;
    if (closeness > 0 && sample.wants(volume.seen, importance(emphasis, closeness) * (1 + 1e-9))) {
      double exact = impression.isUniform() ? closeness : closenessByRanking(impression);
      sample.offer(
          volume.seen, emphasis, importance(emphasis, exact), impression.toMatchedImpression());
    }
  }

  private static double importance(double emphasis, double closeness) {
    double squared = closeness * closeness;
    return emphasis * Math.max(LEAST_IMPORTANCE, squared * squared);
  }

  private double binOf(long timestamp) {
    return ((double) timestamp - ledger.start)
        * TrafficCurve.BINS
        / ((double) ledger.end - ledger.start);
  }

  private boolean isPlanDue() {
    return volume.seen >= seenAtPlan + Math.max(SMALLEST_BATCH, sample.size() / 2)
        && (volume.seen >= seenAtPlan * GROWTH_PER_PLAN
            || volume.time >= timeAtPlan + binsBetweenPlans());
  }

  /** The bins between plans. They shrink near the period's end, when errors must be mended fast. */
  private double binsBetweenPlans() {
    return Math.min(1, Math.max(1.0 / 8, (TrafficCurve.BINS - timeAtPlan) / 4));
  }

  /**
   * The most traffic to plan for, as a multiple of the count so far. It is short where exchange
   * prices are low. Filling slots early insures against a fall in the traffic, and costs only the
   * prices of the impressions that are later disposed of.
   */
  private double horizon(CurrentImpression impression) {
    return LEAST_HORIZON
        + HORIZON_PER_PRICE * (ledger.exchangeOnly() + impression.exchangePrice) / totalWorth;
  }

  private void plan(CurrentImpression impression, Held held) {
    seenAtPlan = volume.seen;
    timeAtPlan = volume.time;
    boost = Math.min(LARGEST_BOOST, boost / worths.settle());
    prices = Arrays.copyOf(prices, ledger.orders().size());
    Demand demand = new Demand(ledger.orders().rates(), prices, choicesAtPlan);
    for (Order order : ledger.inFlightAt(impression.timestamp).orders) {
      // An order whose flight ends early sees only a part of the traffic to come. The plan allows
      // for that by giving it more empty slots.
      double stretch =
          (TrafficCurve.BINS - volume.time + 1)
              / Math.max(1, binOf(order.until()) - volume.time + 1);
      demand.addOrder(order, held, stretch);
    }
    double toCome =
        Math.min(
            SHARE_OF_FORECAST * worths.trust() * volume.toCome() * ledger.shareShown(),
            horizon(impression) * volume.seen);
    for (TrafficSample.Draw draw : sample.draws()) {
      demand.addTraffic(draw.impression, toCome * (sample.massOf(draw) / totalEmphasis));
    }
    choicesAtPlan = demand.choices;
    prices = PriceSearch.solve(demand, prices);
  }

  @Override
  public double slotPrice(Order order) {
    return slotPrice(order.number);
  }

  private double slotPrice(int number) {
    return number < prices.length ? prices[number] : 0;
  }

  @Override
  public TrafficCurve history() {
    return volume.today;
  }

  @Override
  public void write(ByteWriter out) {
    volume.write(out);
    worths.write(out);
    out.reals(prices)
        .real(boost)
        .real(totalEmphasis)
        .real(totalWorth)
        .real(sample.threshold)
        .varLong(seenAtPlan)
        .real(timeAtPlan);
  }

  @Override
  public void read(ByteReader in) {
    volume.read(in);
    worths.read(in);
    prices = in.reals();
    boost = in.real();
    totalEmphasis = in.real();
    totalWorth = in.real();
    sample.threshold = in.real();
    seenAtPlan = in.varLong();
    timeAtPlan = in.real();
  }
}

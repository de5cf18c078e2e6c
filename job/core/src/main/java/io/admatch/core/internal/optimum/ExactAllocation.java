package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.GainsByOrder;
import io.admatch.core.internal.ledger.MatchedImpression;
import io.admatch.core.internal.ledger.Orders;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The best allocation of the impressions so far, kept up to date as each arrives. It solves the
 * transportation problem incrementally.
 *
 * <p>Each order has a slot price, and each impression lies where its gain less that price is
 * greatest. An arriving impression that gains nothing at these prices is dropped. Any other pushes
 * a chain of impressions from order to order, up to a free slot or the exchange. A {@link
 * ChainSearch} finds the chain that loses least, and raises the prices of the orders that it
 * searched. Prices never fall while the orders stay the same, so an impression that has gone to the
 * exchange is forgotten.
 *
 * <p>Every tie is broken by order number or by age, so a restored copy takes the same steps.
 */
public final class ExactAllocation {
  /** Visits each kept impression, with the number of the order that has it. */
  public interface Visitor {
    void visit(int order, long serial, MatchedImpression impression);
  }

  /**
   * Up to this many kept impressions are simply offered again when orders join. That costs little,
   * and breaks ties as release 2 does.
   */
  private static final int FEW_IMPRESSIONS = 256;

  /** Moving one impression to a new order takes about as long as offering this many again. */
  private static final int OFFERS_PER_PULL = 16;

  private final Orders orders;

  /** The exchange counts as the order after the last, with no gain, price or limit. */
  private final int exchange;

  private final Allotment[] allotments;
  private final double[] prices;
  private double gain;
  private long nextSerial;
  private int size;
  private final ChainSearch search;
  private final GainsByOrder gains;

  /** Whether the allotments know their impressions' moves. A restore leaves that until needed. */
  private boolean indexed;

  /** Creates an empty allocation among the first {@code count} orders. */
  ExactAllocation(Orders orders, int count) {
    this.orders = orders;
    exchange = count;
    allotments = new Allotment[count];
    Arrays.setAll(
        allotments,
        number -> new Allotment(number, orders.get(number).capacity(), orders.rates(), count));
    prices = new double[count + 1];
    gains = new GainsByOrder(orders.rates(), count);
    search = new ChainSearch(allotments, prices);
  }

  /** Takes in an impression, and returns the {@link #shift chain} that it set off, or null. */
  public int @Nullable [] offer(MatchedImpression impression) {
    double surplus = gains.of(impression).surplus(prices);
    if (surplus == 0) {
      return null;
    }
    if (!indexed) {
      index();
      gains.of(impression);
    }
    int end = search.find(gains, surplus);
    gain += surplus - search.lossAt(end);
    int[] chain = chainTo(end, search::before);
    shift(impression, chain);
    return chain;
  }

  private void index() {
    indexed = true;
    for (Allotment allotment : allotments) {
      allotment.items().forEach(item -> allotment.index(item, gains.of(item.impression)));
    }
  }

  private int[] chainTo(int end, IntUnaryOperator before) {
    int length = 1;
    for (int to = end; before.applyAsInt(to) != ChainSearch.ARRIVAL; to = before.applyAsInt(to)) {
      length += 2;
    }
    int[] chain = new int[length];
    chain[0] = end;
    for (int step = 1; step < length; step += 2) {
      int to = chain[step - 1];
      chain[step + 1] = before.applyAsInt(to);
      chain[step] = allotments[chain[step + 1]].cheapestTo(to);
    }
    return chain;
  }

  /**
   * Makes a chain's moves from its end backwards, so that each order has room for what it gets.
   *
   * @param arrival the impression for the last order in the array, or null for none
   * @param chain order numbers at the even indexes, from the chain's end backwards. Each order gets
   *     an impression from the next one, and the entry between the two is that impression's index
   *     in the giver's allotment.
   */
  public void shift(@Nullable MatchedImpression arrival, int[] chain) {
    for (int step = 1; step < chain.length; step += 2) {
      size--;
      put(chain[step - 1], allotments[chain[step + 1]].remove(chain[step]));
    }
    if (arrival != null) {
      put(chain[chain.length - 1], new KeptImpression(nextSerial++, arrival));
    }
  }

  private void put(int order, KeptImpression item) {
    if (order != exchange) {
      size++;
      allotments[order].add(item);
      if (indexed) {
        allotments[order].index(item, gains.of(item.impression));
      }
    }
  }

  /**
   * Returns the best allocation of the kept impressions among all orders, including those that have
   * joined since. Its slot prices are the lowest that those impressions call for. This object is
   * not changed.
   */
  ExactAllocation withJoiners() {
    MatchedImpression.Joiners joiners = new MatchedImpression.Joiners(orders, exchange);
    ExactAllocation wider = new ExactAllocation(orders, orders.size());
    if (size <= FEW_IMPRESSIONS || joiners.untargetedSlots() * OFFERS_PER_PULL > size) {
      forEach((order, serial, impression) -> wider.offer(impression.afterJoins(joiners)));
      return wider;
    }
    forEach(
        (order, serial, impression) -> wider.place(order, serial, impression.afterJoins(joiners)));
    wider.resume(gain, nextSerial, prices());
    wider.index();
    new PriceFall(wider.allotments, wider.prices).settle(exchange, wider::pullTo);
    return wider;
  }

  private void pullTo(int joiner, IntUnaryOperator before) {
    int[] chain = chainTo(joiner, before);
    for (int step = 1; step < chain.length; step += 2) {
      gain -= allotments[chain[step + 1]].leastLosses()[chain[step - 1]];
    }
    shift(null, chain);
  }

  /** How many orders this allocation covers. Orders that joined after its creation are left out. */
  public int orders() {
    return exchange;
  }

  public double gain() {
    return gain;
  }

  public long nextSerial() {
    return nextSerial;
  }

  public double[] prices() {
    return Arrays.copyOf(prices, exchange);
  }

  int size() {
    return size;
  }

  public void forEach(Visitor visitor) {
    for (int order = 0; order < exchange; order++) {
      for (KeptImpression item : allotments[order].items()) {
        visitor.visit(order, item.serial, item.impression);
      }
    }
  }

  /**
   * Takes over the totals of an earlier allocation, whose impressions come through {@link #place}.
   */
  public void resume(double gainSoFar, long serial, double[] slotPrices) {
    gain = gainSoFar;
    nextSerial = serial;
    System.arraycopy(slotPrices, 0, prices, 0, slotPrices.length);
  }

  public void place(int order, long serial, MatchedImpression impression) {
    put(order, new KeptImpression(serial, impression));
  }
}

package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.Accounts;
import io.admatch.core.internal.ledger.Gains;
import io.admatch.core.internal.ledger.Match;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The best allocation of the impressions so far, kept up to date as each arrives.
 *
 * <p>Each account has a slot price, and each impression lies where its gain less that price is
 * greatest. An arrival that gains nothing at these prices is dismissed. Any other pushes a chain of
 * impressions from account to account, up to a free slot or the exchange. A {@link ChainSearch}
 * finds the chain that loses least, and the prices of the accounts that it searched rise. They
 * never fall, so an impression that has gone to the exchange is forgotten.
 *
 * <p>Every tie is broken by number or by age, so a restored copy takes the same steps.
 */
public final class Transport {
  /** Sees the impressions that are kept. */
  public interface Visitor {
    void visit(int account, long serial, Match match);
  }

  /** Offering so few again costs little, and settles their ties as release 2 does. */
  private static final int FEW_IMPRESSIONS = 256;

  /** Pulling one impression to a joiner takes about as long as offering this many again. */
  private static final int OFFERS_PER_PULL = 16;

  private final Accounts accounts;

  /** The exchange counts as the account after the last, with no gain, price or limit. */
  private final int exchange;

  private final Allotment[] allotments;
  private final double[] prices;
  private double gain;
  private long nextSerial;
  private int size;
  private final ChainSearch search;
  private final Gains gains;

  /** A restore only moves impressions. The moves that they could make are found when needed. */
  private boolean indexed;

  /** An empty one, of the first accounts. */
  Transport(Accounts accounts, int count) {
    this.accounts = accounts;
    exchange = count;
    allotments = new Allotment[count];
    Arrays.setAll(
        allotments,
        number -> new Allotment(number, accounts.get(number).capacity(), accounts.rates(), count));
    prices = new double[count + 1];
    gains = new Gains(accounts.rates(), count);
    search = new ChainSearch(allotments, prices);
  }

  /** Takes in an impression, and returns the {@link #shift chain} that it set off, or null. */
  public int @Nullable [] offer(Match match) {
    double surplus = gains.of(match).surplus(prices);
    if (surplus == 0) {
      return null;
    }
    if (!indexed) {
      index();
      gains.of(match);
    }
    int end = search.find(gains, surplus);
    gain += surplus - search.lossAt(end);
    int[] chain = chainTo(end, search::before);
    shift(match, chain);
    return chain;
  }

  private void index() {
    indexed = true;
    for (Allotment allotment : allotments) {
      allotment.items().forEach(item -> allotment.index(item, gains.of(item.match)));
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
   * Makes a chain's moves from its end backwards, so that each account has room for what it gets.
   *
   * @param arrival goes to the chain's last account, unless it is null
   * @param chain accounts, and between each and the next the place there of the impression it gets
   */
  public void shift(@Nullable Match arrival, int[] chain) {
    for (int step = 1; step < chain.length; step += 2) {
      size--;
      put(chain[step - 1], allotments[chain[step + 1]].remove(chain[step]));
    }
    if (arrival != null) {
      put(chain[chain.length - 1], new KeptImpression(nextSerial++, arrival));
    }
  }

  private void put(int account, KeptImpression item) {
    if (account != exchange) {
      size++;
      allotments[account].add(item);
      if (indexed) {
        allotments[account].index(item, gains.of(item.match));
      }
    }
  }

  /**
   * The best allocation of the kept impressions among all accounts that there now are, at the
   * lowest slot prices that those impressions call for. This one stays as it is.
   */
  Transport withJoiners() {
    Match.Joiners joiners = new Match.Joiners(accounts, exchange);
    Transport wider = new Transport(accounts, accounts.size());
    if (size <= FEW_IMPRESSIONS || joiners.slotsForThePast() * OFFERS_PER_PULL > size) {
      forEach((account, serial, match) -> wider.offer(match.afterJoins(joiners)));
      return wider;
    }
    forEach((account, serial, match) -> wider.place(account, serial, match.afterJoins(joiners)));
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

  /** How many accounts it has. Any that have joined since are not among them. */
  public int accounts() {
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
    for (int account = 0; account < exchange; account++) {
      for (KeptImpression item : allotments[account].items()) {
        visitor.visit(account, item.serial, item.match);
      }
    }
  }

  /** Goes on from an earlier transport's totals. Its impressions come through {@link #place}. */
  public void resume(double gainSoFar, long serial, double[] slotPrices) {
    gain = gainSoFar;
    nextSerial = serial;
    System.arraycopy(slotPrices, 0, prices, 0, slotPrices.length);
  }

  public void place(int account, long serial, Match match) {
    put(account, new KeptImpression(serial, match));
  }
}

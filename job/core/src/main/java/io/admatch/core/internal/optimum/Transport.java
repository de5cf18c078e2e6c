package io.admatch.core.internal.optimum;

import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Match;
import io.admatch.core.internal.ledger.Rates;
import java.util.Arrays;
import java.util.List;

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

  private final Rates rates;

  /** The exchange counts as the account after the last, with no gain, price or limit. */
  private final int exchange;

  private final Allotment[] allotments;
  private final double[] prices;
  private double gain;
  private long nextSerial;

  private final ChainSearch search;

  /** Room to work in, by account number. */
  private final double[] gains;

  Transport(Rates rates, List<Account> accounts) {
    this.rates = rates;
    exchange = accounts.size();
    allotments =
        accounts.stream()
            .map(account -> new Allotment(account.number, account.capacity, rates))
            .toArray(Allotment[]::new);
    prices = new double[exchange + 1];
    gains = new double[exchange + 1];
    search = new ChainSearch(allotments, prices);
  }

  /** Takes in an impression, and returns whether that changed anything. */
  public boolean offer(Match match) {
    rates.gains(match, gains);
    double surplus = 0;
    for (int account = 0; account < exchange; account++) {
      if (gains[account] - prices[account] > surplus) {
        surplus = gains[account] - prices[account];
      }
    }
    if (surplus == 0) {
      return false;
    }
    int end = search.find(gains, surplus);
    gain += surplus - search.lossAt(end);
    shift(new KeptImpression(nextSerial++, match), end);
    return true;
  }

  /** From the chain's end backwards, so that each account has room for what it gets. */
  private void shift(KeptImpression arrival, int end) {
    for (int to = end; to != ChainSearch.ARRIVAL; to = search.before(to)) {
      int from = search.before(to);
      KeptImpression item = from == ChainSearch.ARRIVAL ? arrival : allotments[from].release(to);
      if (to != exchange) {
        allotments[to].add(item, gains);
      }
    }
  }

  /** How many accounts it has. Any that have joined since are not among them. */
  int accounts() {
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
    return Arrays.stream(allotments).mapToInt(allotment -> allotment.items().size()).sum();
  }

  public void forEach(Visitor visitor) {
    for (int account = 0; account < exchange; account++) {
      for (KeptImpression item : allotments[account].items()) {
        visitor.visit(account, item.serial, item.match);
      }
    }
  }

  /** Goes on from an earlier transport's totals. Its impressions follow through {@link #place}. */
  public void resume(double gainSoFar, long serial, double[] slotPrices) {
    gain = gainSoFar;
    nextSerial = serial;
    System.arraycopy(slotPrices, 0, prices, 0, exchange);
  }

  public void place(int account, long serial, Match match) {
    allotments[account].add(new KeptImpression(serial, match), gains);
  }
}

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
 * impressions from account to account, up to a free slot or the exchange. Dijkstra's method finds
 * the chain that loses least, and the prices of the accounts that it searched rise. They never
 * fall, so an impression that has gone to the exchange is forgotten.
 *
 * <p>Every tie is broken by number or by age, so a restored copy takes the same steps.
 */
public final class Transport {
  /** Sees the impressions that are kept. */
  public interface Visitor {
    void visit(int account, long serial, Match match);
  }

  private static final int ARRIVAL = -1;

  private final Rates rates;

  /** The exchange counts as the account after the last, with no gain, price or limit. */
  private final int exchange;

  private final Depot[] depots;
  private final double[] prices;
  private double gain;
  private long nextSerial;

  // The search, by account number.
  private final double[] gains;
  private final double[] distances;
  private final int[] via;

  /** The accounts, with those that the search has settled in front. */
  private final int[] order;

  Transport(Rates rates, List<Account> accounts) {
    this.rates = rates;
    exchange = accounts.size();
    depots =
        accounts.stream()
            .map(account -> new Depot(account.number, account.capacity, rates))
            .toArray(Depot[]::new);
    prices = new double[exchange + 1];
    gains = new double[exchange + 1];
    distances = new double[exchange + 1];
    via = new int[exchange + 1];
    order = new int[exchange + 1];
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
    int end = search(surplus);
    gain += surplus - distances[end];
    shift(new Item(nextSerial++, match), end);
    return true;
  }

  /** Returns where the cheapest chain ends, and raises the prices on the way. */
  private int search(double surplus) {
    for (int account = 0; account <= exchange; account++) {
      order[account] = account;
      reachDirectly(account, surplus);
    }
    int settled = 0;
    while (true) {
      int index = nearest(settled);
      int next = order[index];
      if (via[next] != ARRIVAL && depots[via[next]].refresh(next)) {
        reachDirectly(next, surplus);
        for (int i = 0; i < settled; i++) {
          relax(order[i], next, depots[order[i]].leastLosses());
        }
      } else if (hasRoom(next)) {
        for (int i = 0; i < settled; i++) {
          prices[order[i]] += distances[next] - distances[order[i]];
        }
        return next;
      } else {
        order[index] = order[settled];
        order[settled++] = next;
        double[] losses = depots[next].leastLosses();
        for (int i = settled; i <= exchange; i++) {
          relax(next, order[i], losses);
        }
      }
    }
  }

  private void reachDirectly(int account, double surplus) {
    distances[account] = surplus - (gains[account] - prices[account]);
    via[account] = ARRIVAL;
  }

  private void relax(int from, int to, double[] losses) {
    double cost = losses[to] - prices[from] + prices[to];
    double distance = distances[from] + (cost > 0 ? cost : 0);
    if (distance < distances[to]) {
      distances[to] = distance;
      via[to] = from;
    }
  }

  private int nearest(int settled) {
    int nearest = settled;
    double least = distances[order[settled]];
    for (int i = settled + 1; i <= exchange; i++) {
      double distance = distances[order[i]];
      if (distance < least || (distance == least && winsTie(order[i], order[nearest]))) {
        nearest = i;
        least = distance;
      }
    }
    return nearest;
  }

  private boolean winsTie(int one, int other) {
    return hasRoom(one) == hasRoom(other) ? one < other : hasRoom(one);
  }

  private boolean hasRoom(int account) {
    return account == exchange || depots[account].hasRoom();
  }

  /** From the chain's end backwards, so that each account has room for what it gets. */
  private void shift(Item arrival, int end) {
    for (int to = end; to != ARRIVAL; to = via[to]) {
      Item item = via[to] == ARRIVAL ? arrival : depots[via[to]].release(to);
      if (to != exchange) {
        depots[to].add(item, gains);
      }
    }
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
    return Arrays.stream(depots).mapToInt(depot -> depot.items().size()).sum();
  }

  public void forEach(Visitor visitor) {
    for (int account = 0; account < exchange; account++) {
      for (Item item : depots[account].items()) {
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
    depots[account].add(new Item(serial, match), gains);
  }
}

package io.admatch.core.internal.ledger;

import io.admatch.core.internal.targeting.Targeting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who holds what, and who is eligible for more. All policies share it. */
public final class Ledger {
  /** Hears of each change to an account. */
  public interface Listener {
    default void termsChanged(Account account) {}

    default void held(Account account, byte[] id, double weight, double price, long serial) {}
  }

  private static final Listener NOBODY = new Listener() {};
  private static final double[] NO_KEYS = {};

  // The period.
  public final long start;
  public final long end;

  public final FlightBook flights;

  /** By account number. An account stays to the end of the period, since it stays credited. */
  private final List<Account> accounts = new ArrayList<>();

  private Listener listener = NOBODY;

  private int notPlain;

  // Derived from the accounts when first needed.
  private List<Account> ranked = List.of();
  private @Nullable Rates rates;
  private @Nullable AccountMatcher matcher;

  // The accounts in flight, which stay the same throughout the stable span.
  private Account[] eligible = {};
  private @Nullable Thresholds floors;
  private double[] keys = NO_KEYS;
  private long stableFrom;
  private long stableUntil;

  public double value;
  public double exchangeValue;
  public double exchangeOnly;
  public double exchangeLost;
  public boolean rosterChanged;

  public Ledger(long start, long end, FlightBook flights) {
    this.start = start;
    this.end = end;
    this.flights = flights;
  }

  public void listen(Listener listener) {
    this.listener = listener;
  }

  public Account account(int number) {
    return accounts.get(number);
  }

  public List<Account> accounts() {
    return accounts;
  }

  /** All accounts, in {@link Account#ORDER}. */
  public List<Account> ranked() {
    if (ranked.size() < accounts.size()) {
      ranked = new ArrayList<>(accounts);
      ranked.sort(Account.ORDER);
    }
    return ranked;
  }

  public Rates rates() {
    if (rates == null || rates.size() < accounts.size()) {
      rates = new Rates(accounts);
    }
    return rates;
  }

  /** Whether every account is {@link Account#isPlain plain}. */
  public boolean isPlain() {
    return notPlain == 0;
  }

  /** The accounts that are in flight at the time of the last {@link #moveTo}, in order. */
  public Account[] eligible() {
    return eligible;
  }

  public Thresholds floors() {
    if (floors == null) {
      floors = new Thresholds(eligible, Account::floor);
    }
    return floors;
  }

  /** Works out what an impression is worth to each account in flight. */
  public Lot lot(
      long timestamp,
      double weight,
      double price,
      Map<String, List<String>> tags,
      @Nullable Map<String, Double> candidates) {
    exchangeOnly += price;
    if (isPlain() && candidates == null) {
      return new Lot(new Match(weight, price, null, null), timestamp, null);
    }
    if (matcher == null) {
      matcher = new AccountMatcher(accounts);
    }
    Match match = matcher.match(weight, price, tags, candidates);
    keys = keys.length < eligible.length ? new double[eligible.length] : keys;
    for (Account account : eligible) {
      keys[account.position] =
          match.includes(account.number) ? keyFor(account, match) : Lot.EXCLUDED;
    }
    return new Lot(match, timestamp, keys);
  }

  private double keyFor(Account account, Match match) {
    account.matched += account.countsMatches() ? 1 : 0;
    if (account.goal != null
        && !account.isFull()
        && (account.capacity == 0 || account.goal.isReached())) {
      // Other periods have used up the goal, which takes away slots that the optimum counts.
      rosterChanged |= account.capacity > 0;
      return Lot.EXCLUDED;
    }
    return account.keyOf(match.weightFor(account.number));
  }

  /** Gives an impression to an account that {@link Account#gainsFrom gains from} it. */
  public void assign(Account account, Lot lot, byte[] id) {
    double floor = account.floor();
    if (account.isFull()) {
      exchangeLost += account.holdings().priceAt(0);
    } else if (account.goal != null) {
      account.goal.count().credit(end);
    }
    double weight = lot.match.weightFor(account.number);
    account.hold(id, weight, lot.match.price, account.served + 1);
    listener.held(account, id, weight, lot.match.price, account.served);
    if (floors != null) {
      floors.set(account.position, account.floor());
    }
    value += account.scale() * (lot.key(account) - floor);
  }

  /** Finds the accounts in flight at a time, and returns whether they may have changed. */
  public boolean moveTo(long timestamp) {
    long time = Math.max(start, Math.min(timestamp, end - 1));
    if (time >= stableFrom && time < stableUntil) {
      return false;
    }
    stableFrom = start;
    stableUntil = end;
    List<Account> inFlight = new ArrayList<>();
    for (Account account : ranked()) {
      for (long edge : new long[] {account.from, account.until}) {
        if (edge <= time) {
          stableFrom = Math.max(stableFrom, edge);
        } else {
          stableUntil = Math.min(stableUntil, edge);
        }
      }
      if (account.from <= time && time < account.until) {
        account.position = inFlight.size();
        inFlight.add(account);
      }
    }
    eligible = inFlight.toArray(Account[]::new);
    floors = null;
    return true;
  }

  public Account open(
      String id, double valuePerClick, double contractCpm, int capacity, @Nullable Goal goal) {
    Account account = new Account(accounts.size(), id, valuePerClick, contractCpm, capacity, goal);
    accounts.add(account);
    notPlain += account.isPlain() ? 0 : 1;
    return account;
  }

  /** Sets when an account is eligible and for what, and returns whether that is a change. */
  public boolean setEligibility(Account account, long from, long until, Targeting targeting) {
    if (from == account.from
        && until == account.until
        && targeting.conditions().equals(account.targeting.conditions())) {
      return false;
    }
    account.from = from;
    account.until = until;
    notPlain -= account.isPlain() ? 0 : 1;
    account.targeting = targeting;
    notPlain += account.isPlain() ? 0 : 1;
    matcher = null;
    stableUntil = stableFrom;
    listener.termsChanged(account);
    return true;
  }
}

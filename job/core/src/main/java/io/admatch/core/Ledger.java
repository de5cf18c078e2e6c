package io.admatch.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Who holds what, and who is eligible for more. All policies share it. */
final class Ledger {
  private final Instance instance;
  private final Journal journal;

  /** By account number. An account stays to the end of the period, since it stays credited. */
  private final List<Account> accounts = new ArrayList<>();

  private final List<Account> ranked = new ArrayList<>();
  private Account[] eligible = {};
  private Thresholds floors = new Thresholds(eligible, Account::floor);

  // No flight starts or ends inside this span, so the eligible set holds throughout.
  private long stableFrom;
  private long stableUntil;

  double value;
  boolean rosterChanged;

  Ledger(Instance instance, Journal journal) {
    this.instance = instance;
    this.journal = journal;
  }

  Account account(int number) {
    return accounts.get(number);
  }

  List<Account> accounts() {
    return accounts;
  }

  /** All accounts, in {@link Account#ORDER}. */
  List<Account> ranked() {
    if (ranked.size() < accounts.size()) {
      ranked.addAll(accounts.subList(ranked.size(), accounts.size()));
      ranked.sort(Account.ORDER);
    }
    return ranked;
  }

  /** The accounts that are eligible at the time of the last {@link #moveTo}, in order. */
  Account[] eligible() {
    return eligible;
  }

  Thresholds floors() {
    return floors;
  }

  /** Gives an eligible account an impression that is above its floor. */
  Assignment assign(Account account, String impressionId, double weight) {
    double floor = account.floor();
    Assignment.Disposal disposed =
        account.holdings.isFull()
            ? new Assignment.Disposal(
                new String(account.holdings.idAt(0), UTF_8), floor, account.valuePerClick * floor)
            : null;
    byte[] id = impressionId.getBytes(UTF_8);
    account.hold(id, weight, account.served + 1);
    journal.holding(account.number, id, weight, account.served);
    floors.set(account.position, account.floor());
    value += account.valuePerClick * (weight - floor);
    return new Assignment(account.id, account.valuePerClick * weight, disposed);
  }

  /** Finds the accounts in flight at a time, and returns whether they may have changed. */
  boolean moveTo(long timestamp) {
    long time = Math.max(instance.start(), Math.min(timestamp, instance.end() - 1));
    if (time >= stableFrom && time < stableUntil) {
      return false;
    }
    stableFrom = instance.start();
    stableUntil = instance.end();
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
    floors = new Thresholds(eligible, Account::floor);
    return true;
  }

  /** Brings the accounts in line with a roster, and returns whether any eligibility changed. */
  boolean enrol(Collection<Advertiser> roster) {
    Map<String, Advertiser> active = new TreeMap<>();
    for (Advertiser advertiser : roster) {
      if (active.put(advertiser.id(), advertiser) != null) {
        throw new IllegalArgumentException("advertiser " + advertiser.id() + " is listed twice");
      }
    }
    active.values().removeIf(advertiser -> advertiser.paused() || !inPeriod(advertiser));
    boolean changed = false;
    for (Account account : accounts) {
      changed |= setFlight(account, active.remove(account.id));
    }
    for (Advertiser joiner : active.values()) {
      changed |= setFlight(open(joiner.id(), joiner.valuePerClick(), joiner.capacity()), joiner);
    }
    if (changed) {
      stableUntil = stableFrom;
    }
    return changed;
  }

  Account open(String id, double valuePerClick, int capacity) {
    Account account = new Account(accounts.size(), id, valuePerClick, capacity);
    accounts.add(account);
    return account;
  }

  private boolean setFlight(Account account, @Nullable Advertiser terms) {
    long from = terms == null ? 0 : Math.max(terms.start(), instance.start());
    long until = terms == null ? 0 : Math.min(terms.end(), instance.end());
    if (from == account.from && until == account.until) {
      return false;
    }
    account.from = from;
    account.until = until;
    journal.account(account);
    return true;
  }

  private boolean inPeriod(Advertiser advertiser) {
    return advertiser.start() < instance.end() && advertiser.end() > instance.start();
  }

  boolean hasPartialFlight() {
    return accounts.stream()
        .anyMatch(account -> account.from > instance.start() || account.until < instance.end());
  }

  /** The slots of all accounts, and of paused advertisers that may yet resume. */
  long foreseeableSlots(Collection<Advertiser> roster) {
    Map<String, Integer> capacities = new HashMap<>();
    for (Advertiser advertiser : roster) {
      if (inPeriod(advertiser)) {
        capacities.put(advertiser.id(), advertiser.capacity());
      }
    }
    accounts.forEach(account -> capacities.put(account.id, account.capacity));
    return capacities.values().stream().mapToLong(Integer::longValue).sum();
  }
}

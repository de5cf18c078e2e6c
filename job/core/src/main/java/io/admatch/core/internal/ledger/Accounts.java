package io.admatch.core.internal.ledger;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An instance's accounts. One stays to the end of the period, since it stays credited. */
public final class Accounts {
  private final List<Account> byNumber = new ArrayList<>();
  private int notPlain;
  private int targeted;
  private int reserved;
  private long slots;
  private int smallestCapacity = Integer.MAX_VALUE;
  private boolean hasOneWithoutSlots;

  // Brought up to date when they are needed, which in a thin segment is often never.
  private final List<Account> ranked = new ArrayList<>(0);
  private final Map<String, Account> byId = new HashMap<>();
  private final Rates rates = new Rates();

  public int size() {
    return byNumber.size();
  }

  public Account get(int number) {
    return byNumber.get(number);
  }

  /** By number. */
  public List<Account> all() {
    return byNumber;
  }

  /** In {@link Account#ORDER}. */
  public List<Account> ranked() {
    if (ranked.size() < size()) {
      ranked.addAll(byNumber.subList(ranked.size(), size()));
      ranked.sort(Account.ORDER);
    }
    return ranked;
  }

  @Nullable Account find(String id) {
    while (byId.size() < size()) {
      Account next = get(byId.size());
      byId.put(next.id, next);
    }
    return byId.get(id);
  }

  public Rates rates() {
    while (rates.size() < size()) {
      rates.add(get(rates.size()));
    }
    return rates;
  }

  /** Whether every account is {@link Account#isPlain plain}. */
  public boolean arePlain() {
    return notPlain == 0;
  }

  boolean haveTargeting() {
    return targeted > 0;
  }

  public long slots() {
    return slots;
  }

  public boolean haveReservations() {
    return reserved > 0;
  }

  /** Of those that the policy decides for and that have any slots; 1 if there is none. */
  public int smallestCapacity() {
    return smallestCapacity == Integer.MAX_VALUE ? 1 : smallestCapacity;
  }

  public boolean hasOneWithoutSlots() {
    return hasOneWithoutSlots;
  }

  /** Adds an account that is not yet eligible at any time. */
  public Account open(
      String id,
      double valuePerClick,
      double contractCpm,
      int capacity,
      @Nullable Goal goal,
      @Nullable Reserved promise) {
    Account account = new Account(size(), id, valuePerClick, contractCpm, capacity, goal, promise);
    byNumber.add(account);
    count(account, 1);
    slots += capacity;
    if (promise != null) {
      reserved++;
    } else if (capacity == 0) {
      hasOneWithoutSlots = true;
    } else {
      smallestCapacity = Math.min(smallestCapacity, capacity);
    }
    return account;
  }

  void resize(Account account, int capacity) {
    slots += capacity - account.capacity();
    account.resize(capacity);
    rates.update(account);
  }

  void setEligibility(Account account, long from, long until, Targeting targeting) {
    count(account, -1);
    account.setEligibility(from, until, targeting);
    count(account, 1);
  }

  private void count(Account account, int step) {
    notPlain += account.isPlain() ? 0 : step;
    targeted += account.targeting().isEmpty() ? 0 : step;
  }
}

package io.admatch.core.internal.ledger;

import io.admatch.core.Advertiser;
import io.admatch.core.internal.targeting.Targeting;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Brings a ledger's accounts in line with a roster. */
public final class Enrolment {
  private Enrolment() {}

  /** Returns whether any eligibility changed. */
  public static boolean enrol(Ledger ledger, Collection<Advertiser> roster) {
    Map<String, Advertiser> unseen = new TreeMap<>();
    for (Advertiser terms : roster) {
      if (unseen.put(terms.id(), terms) != null) {
        throw new IllegalArgumentException("advertiser " + terms.id() + " is listed twice");
      }
    }
    for (Advertiser terms : roster) {
      ledger.flights.noteEnd(terms.id(), terms.start(), terms.end(), terms.flightCapacity() > 0);
    }
    boolean changed = false;
    for (Account account : ledger.accounts()) {
      changed |= apply(ledger, account, unseen.remove(account.id));
    }
    for (Advertiser joiner : unseen.values()) {
      if (isActive(ledger, joiner)) {
        changed |= apply(ledger, open(ledger, joiner), joiner);
      }
    }
    return changed;
  }

  private static Account open(Ledger ledger, Advertiser terms) {
    Goal goal =
        terms.flightCapacity() == 0
            ? null
            : new Goal(ledger.flights.countFor(terms), terms.flightCapacity());
    int capacity =
        goal == null ? terms.capacity() : goal.count().open(terms, ledger.start, ledger.end);
    return ledger.open(
        terms.id(), terms.valuePerClick() + 0.0, terms.contractCpm() + 0.0, capacity, goal);
  }

  private static boolean apply(Ledger ledger, Account account, @Nullable Advertiser terms) {
    Targeting targeting = terms == null ? account.targeting : Targeting.parse(terms.requiredTags());
    if (terms == null || !isActive(ledger, terms)) {
      return ledger.setEligibility(account, 0, 0, targeting);
    }
    return ledger.setEligibility(
        account,
        Math.max(terms.start(), ledger.start),
        Math.min(terms.end(), ledger.end),
        targeting);
  }

  private static boolean isActive(Ledger ledger, Advertiser terms) {
    return !terms.paused() && inPeriod(ledger, terms);
  }

  private static boolean inPeriod(Ledger ledger, Advertiser terms) {
    return terms.start() < ledger.end && terms.end() > ledger.start;
  }

  public static boolean hasPartialFlight(Ledger ledger) {
    return ledger.accounts().stream()
        .anyMatch(account -> account.from > ledger.start || account.until < ledger.end);
  }

  /** The slots of all accounts, and of paused advertisers that may yet resume. */
  public static long foreseeableSlots(Ledger ledger, Collection<Advertiser> roster) {
    Map<String, Long> capacities = new HashMap<>();
    for (Advertiser terms : roster) {
      if (inPeriod(ledger, terms)) {
        capacities.put(
            terms.id(),
            terms.flightCapacity() == 0
                ? terms.capacity()
                : Math.min(terms.capacity(), terms.flightCapacity()));
      }
    }
    ledger.accounts().forEach(account -> capacities.put(account.id, (long) account.capacity));
    return capacities.values().stream().mapToLong(Long::longValue).sum();
  }
}

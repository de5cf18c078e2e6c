package io.admatch.core.internal.ledger;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Offer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;

/**
 * Finds the accounts that may have an impression, at a cost that follows their number. What it
 * reads of each lies side by side in arrays, since a large book's accounts do not fit in the cache.
 */
final class Matcher {
  // The whole numbers of each account.
  private static final int FROM = 0;
  private static final int UNTIL = 1;
  private static final int LIMIT = 2;
  private static final int MATCHES = 3;
  private static final int STRIDE = 4;

  /** The limit of an account that no goal can hold back. */
  private static final long NO_LIMIT = Long.MAX_VALUE;

  /** In place of a reservation's limit, which its pacing keeps. */
  private static final long RESERVED = -1;

  /** Of one without a goal. Reading it costs less than a branch that goes either way. */
  private static final FlightCount NO_COUNT = new FlightCount("", 0);

  private final Accounts accounts;
  private final TagIndex tags = new TagIndex();
  private int size;
  private long[] facts = {};
  private FlightCount[] counts = {};

  /** For each account, the factor on a weight and the sum to add to get its key. */
  private double[] keyRates = {};

  private boolean goalTookSlots;

  // Room to work in.
  private final Matched matched = new Matched();
  private final Bidders bidders = new Bidders();
  private int[] numbers = {};
  private double[] keys = {};

  Matcher(Accounts accounts) {
    this.accounts = accounts;
  }

  /** Call this before an account's eligibility changes, and {@link #update} after. */
  void withdraw(Account account) {
    if (account.number < size) {
      account.addMatches(matchesOf(account));
      facts[STRIDE * account.number + MATCHES] = 0;
      tags.remove(account.number, account.targeting());
    }
  }

  void update(Account account) {
    if (account.number < size) {
      facts[STRIDE * account.number + FROM] = account.from();
      facts[STRIDE * account.number + UNTIL] = account.until();
      tags.add(account.number, account.targeting());
      noteRoom(account);
    }
  }

  /** A full account can still replace holdings, whatever is left of its goal. */
  void noteRoom(Account account) {
    if (account.number < size) {
      facts[STRIDE * account.number + LIMIT] =
          account.reserved != null
              ? RESERVED
              : account.goal() == null || account.isFull()
                  ? NO_LIMIT
                  : account.capacity() == 0 ? 0 : account.goal().limit();
    }
  }

  /** Those that the account has not yet been told of. */
  long matchesOf(Account account) {
    return account.number < size && account.countsMatches()
        ? facts[STRIDE * account.number + MATCHES]
        : 0;
  }

  /** Whether other periods have used up the goal of an account that had room in this one. */
  boolean goalTookSlots() {
    return goalTookSlots;
  }

  private void takeInJoiners() {
    if (counts.length < accounts.size()) {
      int length = Math.max(accounts.size(), counts.length + counts.length / 2);
      facts = Arrays.copyOf(facts, STRIDE * length);
      counts = Arrays.copyOf(counts, length);
      keyRates = Arrays.copyOf(keyRates, 2 * length);
    }
    while (size < accounts.size()) {
      Account account = accounts.get(size++);
      counts[account.number] = account.goal() == null ? NO_COUNT : account.goal().count();
      keyRates[2 * account.number] = account.contractCpm == 0 ? 1 : account.valuePerClick;
      keyRates[2 * account.number + 1] = account.contractCpm / 1000;
      update(account);
    }
  }

  /** The time is the impression's, brought within the period. */
  Lot match(Offer offer, long time) {
    takeInJoiners();
    findMatched(offer);
    if (numbers.length < matched.size()) {
      numbers = new int[2 * matched.size()];
      keys = new double[numbers.length];
    }
    double weight = offer.weight() + 0.0;
    int eligible = 0;
    bidders.clear(matched.size());
    for (int index = 0; index < matched.size(); index++) {
      int number = matched.number(index);
      int at = STRIDE * number;
      if (time >= facts[at + FROM] && time < facts[at + UNTIL]) {
        facts[at + MATCHES]++;
        long limit = facts[at + LIMIT];
        if (limit == RESERVED) {
          bidders.add(number);
        } else if (counts[number].credited() < limit) {
          numbers[eligible] = number;
          keys[eligible++] =
              keyRates[2 * number] * matched.weight(index, weight) + keyRates[2 * number + 1];
        } else {
          goalTookSlots |= limit > 0;
        }
      }
    }
    boolean matchesAll = offer.candidateWeights() == null && !accounts.haveTargeting();
    return new Lot(offer, numbers, eligible, keys, matchesAll ? null : matched, bidders);
  }

  private void findMatched(Offer offer) {
    BitSet tagged = tags.matching(offer.tags());
    Map<String, Double> candidates = offer.candidateWeights();
    matched.clear(candidates != null);
    if (candidates == null) {
      matched.addAll(tagged.toLongArray());
      return;
    }
    for (String id : candidates.keySet()) {
      Account account = accounts.find(id);
      if (account != null && tagged.get(account.number)) {
        matched.add(account.number);
      }
    }
    matched.sortAndWeigh(number -> requireNonNull(candidates.get(accounts.get(number).id)));
  }
}

package io.admatch.core.internal.ledger;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Offer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the orders that may have an impression, at a cost that follows the number of matches. What
 * it needs of each order is copied into arrays, since a large book's {@link Order} objects do not
 * fit in the processor's cache.
 */
final class Matcher {
  // Each order has STRIDE entries in the array facts, at these offsets.
  private static final int FROM = 0;
  private static final int UNTIL = 1;
  private static final int LIMIT = 2;
  private static final int MATCHES = 3;
  private static final int STRIDE = 4;

  /** The limit of an order that no goal can hold back. */
  private static final long NO_LIMIT = Long.MAX_VALUE;

  /** Marks a reservation in place of a limit. Its pacing keeps a reservation within its goal. */
  private static final long RESERVED = -1;

  /** The count of an order without a goal. Reading it costs less than an unpredictable branch. */
  private static final FlightCount NO_COUNT = new FlightCount("", 0);

  private final Orders orders;
  private final TagIndex tags = new TagIndex();
  private int size;
  private long[] facts = {};
  private FlightCount[] counts = {};

  /** Two entries for each order, a factor and an addend: key = factor × weight + addend. */
  private double[] keyRates = {};

  private boolean goalTookSlots;

  // Scratch space, which is reused for every impression.
  private final MatchingOrders matched = new MatchingOrders();
  private final MatchingReservations reservations = new MatchingReservations();
  private int[] numbers = {};
  private double[] keys = {};

  Matcher(Orders orders) {
    this.orders = orders;
  }

  /** Call this before an order's eligibility changes, and {@link #update} after. */
  void withdraw(Order order) {
    if (order.number < size) {
      order.addMatches(matchesOf(order));
      facts[STRIDE * order.number + MATCHES] = 0;
      tags.remove(order.number, order.targeting());
    }
  }

  void update(Order order) {
    if (order.number < size) {
      facts[STRIDE * order.number + FROM] = order.from();
      facts[STRIDE * order.number + UNTIL] = order.until();
      tags.add(order.number, order.targeting());
      updateLimit(order);
    }
  }

  /**
   * Updates the count at which an order's goal blocks it. A full order has no such limit, because
   * replacing a holding adds nothing to its count.
   */
  void updateLimit(Order order) {
    if (order.number < size) {
      facts[STRIDE * order.number + LIMIT] =
          order.reservation != null
              ? RESERVED
              : order.goal() == null || order.isFull()
                  ? NO_LIMIT
                  : order.capacity() == 0 ? 0 : order.goal().limit();
    }
  }

  /** The matches that are counted here and have not yet been added to the order's own count. */
  long matchesOf(Order order) {
    return order.number < size && order.countsMatches()
        ? facts[STRIDE * order.number + MATCHES]
        : 0;
  }

  /** Whether other periods have used up the goal of an order that had room in this one. */
  boolean goalTookSlots() {
    return goalTookSlots;
  }

  private void takeInJoiners() {
    if (counts.length < orders.size()) {
      int length = Math.max(orders.size(), counts.length + counts.length / 2);
      facts = Arrays.copyOf(facts, STRIDE * length);
      counts = Arrays.copyOf(counts, length);
      keyRates = Arrays.copyOf(keyRates, 2 * length);
    }
    while (size < orders.size()) {
      Order order = orders.get(size++);
      counts[order.number] = order.goal() == null ? NO_COUNT : order.goal().count();
      keyRates[2 * order.number] = order.contractCpm == 0 ? 1 : order.valuePerClick;
      keyRates[2 * order.number + 1] = order.contractCpm / 1000;
      update(order);
    }
  }

  /**
   * Finds the orders that may have an impression, and counts a match for each.
   *
   * @param time the impression's timestamp, clamped to the period
   */
  CurrentImpression match(Offer offer, long time, Ledger.@Nullable Gate gate) {
    takeInJoiners();
    findMatched(offer);
    if (numbers.length < matched.size()) {
      numbers = new int[2 * matched.size()];
      keys = new double[numbers.length];
    }
    double weight = offer.weight() + 0.0;
    int eligible = 0;
    reservations.clear(matched.size());
    for (int index = 0; index < matched.size(); index++) {
      int number = matched.number(index);
      int at = STRIDE * number;
      if (time >= facts[at + FROM] && time < facts[at + UNTIL]) {
        facts[at + MATCHES]++;
        long limit = facts[at + LIMIT];
        if (limit == RESERVED) {
          if (gate == null || gate.admits(number, 0)) {
            reservations.add(number);
          }
        } else if (counts[number].credited() < limit) {
          numbers[eligible] = number;
          keys[eligible] =
              keyRates[2 * number] * matched.weight(index, weight) + keyRates[2 * number + 1];
          eligible += gate == null || gate.admits(number, keys[eligible]) ? 1 : 0;
        } else {
          goalTookSlots |= limit > 0;
        }
      }
    }
    boolean matchesAll = offer.candidateWeights() == null && !orders.haveTargeting();
    return new CurrentImpression(
        offer, numbers, eligible, keys, matchesAll ? null : matched, reservations);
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
      Order order = orders.find(id);
      if (order != null && tagged.get(order.number)) {
        matched.add(order.number);
      }
    }
    matched.sortAndWeigh(number -> requireNonNull(candidates.get(orders.get(number).id)));
  }
}

package io.admatch.core.internal.reservation.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sorts claims into the groups in which they are served. A rank's even orders are one tier, and its
 * asap orders are the next.
 */
final class Tiers {
  /**
   * Each tier of even orders costs passes over the whole supply. So the even orders of all further
   * ranks are one last tier, which comes after those ranks' asap orders, to be on the safe side.
   */
  private static final int MOST_EVEN_TIERS = 16;

  /** The sequence in which an auction serves the asap orders of one rank. */
  private static final Comparator<Claim> BY_CPM =
      Comparator.comparingDouble(claim -> -claim.demand.booking().cpm());

  private Tiers() {}

  /** The tiers, from the one that is served first. None is empty. */
  static List<List<Claim>> of(List<Claim> claims) {
    Map<Integer, List<Claim>> byRank = new TreeMap<>();
    for (Claim claim : claims) {
      byRank.computeIfAbsent(claim.demand.booking().rank(), rank -> new ArrayList<>()).add(claim);
    }
    List<List<Claim>> tiers = new ArrayList<>();
    List<Claim> lastEven = new ArrayList<>();
    int evenTiers = 0;
    for (List<Claim> rank : byRank.values()) {
      List<Claim> even = rank.stream().filter(claim -> !claim.demand.booking().isAsap()).toList();
      if (!even.isEmpty() && ++evenTiers < MOST_EVEN_TIERS) {
        tiers.add(even);
      } else {
        lastEven.addAll(even);
      }
      tiers.add(
          rank.stream().filter(claim -> claim.demand.booking().isAsap()).sorted(BY_CPM).toList());
    }
    tiers.add(lastEven);
    tiers.removeIf(List::isEmpty);
    return tiers;
  }

  /** Whether one order can take impressions that another needs. */
  static boolean canDisplace(Booking rival, Booking order) {
    return rival.rank() != order.rank()
        ? rival.rank() < order.rank()
        : !rival.isAsap() || order.isAsap();
  }
}

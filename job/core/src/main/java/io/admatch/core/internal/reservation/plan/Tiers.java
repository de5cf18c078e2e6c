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
  /** Each tier costs passes over the whole supply, so further ranks are merged with neighbours. */
  private static final int MOST_RANKS = 16;

  /** The sequence in which an auction serves orders that all bid without limit. */
  private static final Comparator<Booking> BY_RANK_AND_CPM =
      Comparator.comparingInt(Booking::rank).thenComparingDouble(booking -> -booking.cpm());

  private Tiers() {}

  /** The tiers, from the one that is served first. None is empty. */
  static List<List<Claim>> of(List<Claim> claims) {
    Map<Integer, List<Claim>> byRank = new TreeMap<>();
    for (Claim claim : claims) {
      byRank.computeIfAbsent(claim.demand.booking().rank(), rank -> new ArrayList<>()).add(claim);
    }
    List<List<Claim>> ranks = List.copyOf(byRank.values());
    List<List<Claim>> tiers = new ArrayList<>();
    int ranksInATier = Math.max(1, (ranks.size() + MOST_RANKS - 1) / MOST_RANKS);
    for (int first = 0; first < ranks.size(); first += ranksInATier) {
      List<Claim> even = new ArrayList<>();
      List<Claim> asap = new ArrayList<>();
      for (List<Claim> rank : ranks.subList(first, Math.min(ranks.size(), first + ranksInATier))) {
        rank.forEach(claim -> (claim.demand.booking().isAsap() ? asap : even).add(claim));
      }
      asap.sort(Comparator.comparing(claim -> claim.demand.booking(), BY_RANK_AND_CPM));
      tiers.add(even);
      tiers.add(asap);
    }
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

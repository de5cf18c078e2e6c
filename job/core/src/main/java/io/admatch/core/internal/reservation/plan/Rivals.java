package io.admatch.core.internal.reservation.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The few orders that take most of one order's matches. */
final class Rivals {
  private static final int MOST_NAMED = 3;

  /** An order that needs more than this share of all that it could get is in some danger. */
  private static final double TIGHT = 0.8;

  /** Rivals are named only if they take at least this share of the order's matches together. */
  private static final double LEAST_SHARE_TAKEN = 0.02;

  /** A rival is not named beside one that takes this many times as much. */
  private static final double GREATEST_RATIO = 20;

  private record Rival(String id, double taken) {}

  private final Claim order;
  private final List<Rival> greatestFirst = new ArrayList<>();

  Rivals(Claim order) {
    this.order = order;
  }

  /** Whether an order is close to falling short, and other orders have a part in that. */
  static boolean matterTo(Claim order) {
    double obtainable = order.impressions(order.obtainable);
    return !order.demand.booking().isSponsorship()
        && order.needed > TIGHT * obtainable
        && obtainable < (1 - LEAST_SHARE_TAKEN) * Arrays.stream(order.matches).sum();
  }

  /** Takes in another order, which fits the given share of this order's matches. */
  void consider(Claim other, double overlap) {
    if (!Tiers.canDisplace(other.demand.booking(), order.demand.booking())) {
      return;
    }
    double taken = 0;
    for (int i = 0; i < order.matches.length; i++) {
      taken += overlap * order.matches[i] * other.takenIn(order.firstSpan + i);
    }
    int place = greatestFirst.size();
    while (place > 0 && greatestFirst.get(place - 1).taken < taken) {
      place--;
    }
    if (taken > 0 && place < MOST_NAMED) {
      greatestFirst.add(place, new Rival(other.demand.booking().id(), taken));
    }
  }

  List<String> ids() {
    return greatestFirst.stream()
        .limit(MOST_NAMED)
        .filter(rival -> rival.taken * GREATEST_RATIO >= greatestFirst.get(0).taken)
        .map(Rival::id)
        .toList();
  }
}

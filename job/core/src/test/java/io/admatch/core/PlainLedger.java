package io.admatch.core;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The ledger in its plainest form, to check the fast one against. */
final class PlainLedger {
  record Held(String id, double weight) {}

  /** Lightest first, and the oldest first among equals. */
  private final Map<String, List<Held>> holdings = new HashMap<>();

  List<Held> of(Advertiser advertiser) {
    return holdings.computeIfAbsent(advertiser.id(), id -> new ArrayList<>());
  }

  double floor(Advertiser advertiser) {
    return of(advertiser).size() == advertiser.capacity() ? of(advertiser).get(0).weight() : 0;
  }

  Assignment offer(Advertiser named, String id, double weight) {
    if (named == null || weight <= floor(named)) {
      return null;
    }
    List<Held> held = of(named);
    Held out = held.size() == named.capacity() ? held.remove(0) : null;
    held.add(new Held(id, weight));
    held.sort(Comparator.comparingDouble(Held::weight));
    double value = named.valuePerClick();
    return new Assignment(
        named.id(),
        value * weight,
        out == null ? null : new Assignment.Disposal(out.id(), out.weight(), value * out.weight()));
  }
}

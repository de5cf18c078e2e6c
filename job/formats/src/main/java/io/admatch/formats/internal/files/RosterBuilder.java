package io.admatch.formats.internal.files;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.RosterEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers the orders of all a roster's files by segment. */
final class RosterBuilder {
  final Map<String, List<Advertiser>> segments = new LinkedHashMap<>();

  /** The line of each order, by segment and then by id. */
  private final Map<String, Map<String, Long>> lines = new HashMap<>();

  /**
   * The latest order with each id. Rosters repeat ids, and often whole rows, in every segment, so
   * equal ones share one object to save memory.
   */
  private final Map<String, Advertiser> latest = new HashMap<>();

  /** The line of an earlier order with the same segment and id, or null if there is none. */
  @Nullable Long lineOf(RosterEntry entry) {
    return lines.getOrDefault(entry.segment(), Map.of()).get(entry.terms().id());
  }

  void add(RosterEntry entry, long line) {
    Advertiser shared = latest.merge(entry.terms().id(), entry.terms(), RosterBuilder::share);
    lines.computeIfAbsent(entry.segment(), segment -> new HashMap<>()).put(shared.id(), line);
    segments.computeIfAbsent(entry.segment(), segment -> new ArrayList<>()).add(shared);
  }

  private static Advertiser share(Advertiser before, Advertiser now) {
    return before.equals(now)
        ? before
        : new Advertiser(
            before.id(),
            now.valuePerClick(),
            now.capacity(),
            now.start(),
            now.end(),
            now.paused(),
            now.requiredTags(),
            now.contractCpm(),
            now.flightCapacity(),
            now.reservation(),
            now.reservationRank());
  }
}

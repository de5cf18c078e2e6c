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

  /** The line of each advertiser, by segment. */
  private final Map<String, Map<String, Long>> lines = new HashMap<>();

  /** Rosters repeat their ids in every segment, and often whole rows, so equal ones are shared. */
  private final Map<String, Advertiser> latest = new HashMap<>();

  /** Where its segment already has its advertiser, or null. */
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

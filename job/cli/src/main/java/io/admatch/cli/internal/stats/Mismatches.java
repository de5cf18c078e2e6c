package io.admatch.cli.internal.stats;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Contract;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.screen.Padding;
import io.admatch.formats.internal.text.Texts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Where the traffic and the roster miss each other, in words. */
public final class Mismatches {
  private static final int MOST_NAMES = 10_000;
  private static final int MOST_NOTES = 8;
  private static final int MOST_TAGS = 200;

  private final Map<String, List<Advertiser>> roster;
  private final Map<String, SegmentTraffic> traffic = new HashMap<>();
  private final Set<String> unknownCandidates = new TreeSet<>();
  private int unknownSegments;

  private static final class SegmentTraffic {
    long impressions;
    long earliest = Long.MAX_VALUE;
    long latest = Long.MIN_VALUE;
    @Nullable TimeOrder order;
    @Nullable Set<String> tags;
    @Nullable Set<String> advertisers;

    boolean cannotBePaced() {
      return order != null && (order.isUnsorted() || (impressions > 1 && earliest == latest));
    }
  }

  public Mismatches(Map<String, List<Advertiser>> roster) {
    this.roster = roster;
  }

  /** Takes note of a row of the recording. */
  public void add(Input row) {
    if (!(row instanceof Input.Arrival given)) {
      return;
    }
    Input.Arrival arrival = Padding.trim(given, roster::containsKey);
    SegmentTraffic seen = traffic.get(arrival.segment());
    if (seen == null) {
      if (!roster.containsKey(arrival.segment()) && unknownSegments++ >= MOST_NAMES) {
        return;
      }
      seen = new SegmentTraffic();
      seen.tags =
          rosterOf(arrival.segment()).stream().anyMatch(order -> !order.requiredTags().isEmpty())
              ? new TreeSet<>()
              : null;
      seen.order =
          rosterOf(arrival.segment()).stream().anyMatch(order -> order.reservation() != null)
              ? new TimeOrder()
              : null;
      traffic.put(arrival.segment(), seen);
    }
    seen.impressions++;
    seen.earliest = Math.min(seen.earliest, arrival.timestamp());
    seen.latest = Math.max(seen.latest, arrival.timestamp());
    if (seen.order != null) {
      seen.order.add(arrival.timestamp());
    }
    if (arrival.isTargeted()) {
      addTargeting(arrival, seen);
    }
  }

  private void addTargeting(Input.Arrival arrival, SegmentTraffic seen) {
    Set<String> tags = seen.tags;
    if (tags != null) {
      arrival
          .offer()
          .tags()
          .forEach(
              (key, values) ->
                  values.stream()
                      .takeWhile(value -> tags.size() < MOST_TAGS)
                      .forEach(value -> tags.add(value.isEmpty() ? key : key + "=" + value)));
    }
    if (arrival.offer().candidateWeights() != null && roster.containsKey(arrival.segment())) {
      if (seen.advertisers == null) {
        seen.advertisers =
            rosterOf(arrival.segment()).stream().map(Advertiser::id).collect(toSet());
      }
      for (String candidate : arrival.offer().candidateWeights().keySet()) {
        if (!seen.advertisers.contains(candidate) && unknownCandidates.size() < MOST_NAMES) {
          unknownCandidates.add(candidate);
        }
      }
    }
  }

  private List<Advertiser> rosterOf(String segment) {
    return roster.getOrDefault(segment, List.of());
  }

  /** The notes for a run over this traffic. */
  public List<String> notes(RunStats run) {
    List<String> notes = new ArrayList<>();
    List<String> unknown =
        traffic.entrySet().stream()
            .filter(seen -> !roster.containsKey(seen.getKey()))
            .sorted(Comparator.comparingLong(seen -> -seen.getValue().impressions))
            .map(Map.Entry::getKey)
            .toList();
    if (!unknown.isEmpty()) {
      notes.add(
          "%s found no advertisers. Unmatched segments: %s. The roster has: %s."
              .formatted(
                  run.inUnknownSegments() * 2 > run.impressions()
                      ? "Most impressions"
                      : Figures.count(run.inUnknownSegments(), "impression"),
                  Texts.firstFew(unknown),
                  Texts.firstFew(roster.keySet())));
    }
    run.outOfFlight().entrySet().stream()
        .limit(MOST_NOTES)
        .forEach(segment -> notes.add(nobodyInFlight(segment.getKey(), segment.getValue())));
    List<String> idle =
        roster.keySet().stream().filter(segment -> !traffic.containsKey(segment)).toList();
    if (!idle.isEmpty()) {
      notes.add(
          "Roster segments that got no traffic: "
              + Texts.firstFew(idle)
              + "."
              + nearSpellings(idle));
    }
    run.neverMatched().stream()
        .filter(order -> traffic.containsKey(order.segment()))
        .limit(MOST_NOTES)
        .forEach(order -> notes.add(matchedNothing(order)));
    List<String> unpaced =
        traffic.entrySet().stream()
            .filter(seen -> seen.getValue().cannotBePaced())
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    if (!unpaced.isEmpty()) {
      notes.add(
          "Pacing needs traffic in time order, and that of "
              + Texts.firstFew(unpaced)
              + " is unsorted or has no times. No goal was exceeded, but reservations may be uneven or short: sort the traffic by its timestamps.");
    }
    if (!unknownCandidates.isEmpty()) {
      notes.add(
          "Candidates that are not in their segment's roster: "
              + Texts.firstFew(unknownCandidates)
              + ".");
    }
    return notes;
  }

  private String nobodyInFlight(String segment, long impressions) {
    List<Advertiser> active = rosterOf(segment).stream().filter(order -> !order.paused()).toList();
    String lead =
        "%s in %s found nobody"
            .formatted(Figures.count(impressions, "impression"), Texts.quote(segment));
    SegmentTraffic seen = traffic.get(segment);
    if (active.isEmpty() || seen == null) {
      return lead + (active.isEmpty() ? ": all its advertisers are paused." : " in flight.");
    }
    return "%s in flight. Its traffic runs from %s to %s, and its flights from %s to %s."
        .formatted(
            lead,
            time(seen.earliest),
            time(seen.latest),
            time(active.stream().mapToLong(Advertiser::start).min().orElseThrow()),
            time(active.stream().mapToLong(Advertiser::end).max().orElseThrow()));
  }

  private static String time(long millis) {
    return millis == Long.MIN_VALUE || millis == Long.MAX_VALUE
        ? "any time"
        : Instant.ofEpochMilli(millis).toString();
  }

  private String nearSpellings(List<String> idle) {
    StringBuilder text = new StringBuilder();
    for (String segment : idle.subList(0, Math.min(idle.size(), MOST_NOTES))) {
      Spellings.nearest(segment, traffic.keySet())
          .ifPresent(
              other ->
                  text.append(
                      " Is %s the traffic's %s?"
                          .formatted(Texts.quote(segment), Texts.quote(other))));
    }
    return text.toString();
  }

  private String matchedNothing(Contract order) {
    Set<String> tags =
        requireNonNullElse(requireNonNull(traffic.get(order.segment())).tags, Set.of());
    // Those of the keys that it names come first, since a misspelled value is the likeliest cause.
    String wanted = order.terms().requiredTags().toLowerCase(Locale.ROOT);
    List<String> seen =
        tags.stream()
            .sorted(
                Comparator.comparing(
                    tag -> !wanted.contains(tag.replaceFirst("=.*", "").toLowerCase(Locale.ROOT))))
            .toList();
    return "%s in %s matched nothing with %s. The tags seen: %s."
        .formatted(
            Texts.quote(order.terms().id()),
            Texts.quote(order.segment()),
            Texts.quote(order.terms().requiredTags()),
            seen.isEmpty() ? "none" : Texts.firstFew(seen));
  }
}

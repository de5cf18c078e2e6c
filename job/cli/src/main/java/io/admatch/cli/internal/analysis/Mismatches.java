package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import io.admatch.core.Policy;
import io.admatch.core.internal.market.StrayTimestamps;
import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.PaddedSegment;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Watches a recording's rows, and warns where the traffic and the roster do not fit each other:
 * unknown segments, times without a flight, tags that never come and unsorted traffic.
 */
public final class Mismatches {
  private static final int MOST_NAMES = 10_000;
  private static final int MOST_NOTES = 8;

  private final Map<String, List<Advertiser>> roster;
  private final Periods periods;
  private final Policy policy;
  private final Map<String, SegmentTraffic> traffic = new HashMap<>();
  private final Set<String> unknownCandidates = new TreeSet<>();
  private final Set<String> segmentsOfBeacons = new HashSet<>();
  private int unknownSegments;
  private long impressions;
  private long inUnknownSegments;
  private @Nullable String strayWarning;

  private static final class SegmentTraffic {
    long impressions;
    long outOfFlight;
    long earliest = Long.MAX_VALUE;
    long latest = Long.MIN_VALUE;
    final @Nullable TimeOrder timeOrder;
    final TagCensus tags;
    final FlightCoverage coverage;
    @Nullable Set<String> orderIds;
    @Nullable StrayTimestamps strays;

    SegmentTraffic(String segment, List<Advertiser> orders) {
      timeOrder =
          orders.stream().anyMatch(each -> each.reservation() != null) ? new TimeOrder() : null;
      tags = new TagCensus(segment, orders);
      coverage = new FlightCoverage(orders);
    }

    boolean cannotBePaced() {
      return timeOrder != null
          && (timeOrder.isUnsorted() || (impressions > 1 && earliest == latest));
    }
  }

  /**
   * Takes the policy that will decide the traffic, since stray timestamps mislead only some
   * policies.
   */
  public Mismatches(Map<String, List<Advertiser>> roster, Periods periods, Policy policy) {
    this.policy = policy;
    this.periods = periods;
    this.roster = roster;
  }

  /** Takes note of a row of the recording. */
  public void add(Input row) {
    if (row instanceof Input.Beacon beacon && segmentsOfBeacons.size() < MOST_NAMES) {
      segmentsOfBeacons.add(PaddedSegment.trim(beacon, roster::containsKey).segment());
    }
    if (!(row instanceof Input.Traffic given
        && PaddedSegment.trim(given, roster::containsKey) instanceof Input.Impression impression)) {
      return;
    }
    impressions++;
    inUnknownSegments += roster.containsKey(impression.segment()) ? 0 : 1;
    SegmentTraffic seen = traffic.get(impression.segment());
    if (seen == null) {
      if (!roster.containsKey(impression.segment()) && unknownSegments++ >= MOST_NAMES) {
        return;
      }
      seen = new SegmentTraffic(impression.segment(), rosterOf(impression.segment()));
      traffic.put(impression.segment(), seen);
    }
    seen.impressions++;
    seen.outOfFlight += seen.coverage.includes(impression.timestamp()) ? 0 : 1;
    seen.earliest = Math.min(seen.earliest, impression.timestamp());
    seen.latest = Math.max(seen.latest, impression.timestamp());
    if (seen.timeOrder != null) {
      seen.timeOrder.add(impression.timestamp());
    }
    if (strayWarning == null
        && StrayTimestamps.canMislead(policy)
        && roster.containsKey(impression.segment())) {
      watchForStrays(impression, seen);
    }
    if (impression.isTargeted()) {
      addTargeting(impression, seen);
    }
  }

  private void watchForStrays(Input.Impression impression, SegmentTraffic seen) {
    if (seen.strays == null) {
      seen.strays = new StrayTimestamps(periods.length());
    }
    if (seen.strays.add(impression.timestamp())) {
      strayWarning =
          StrayTimestamps.warning(Texts.quote(impression.segment()), seen.strays.latest());
    }
  }

  private void addTargeting(Input.Impression impression, SegmentTraffic seen) {
    seen.tags.add(impression.offer().tags());
    if (impression.offer().candidateWeights() != null && roster.containsKey(impression.segment())) {
      if (seen.orderIds == null) {
        seen.orderIds =
            rosterOf(impression.segment()).stream().map(Advertiser::id).collect(toSet());
      }
      for (String candidate : impression.offer().candidateWeights().keySet()) {
        if (!seen.orderIds.contains(candidate) && unknownCandidates.size() < MOST_NAMES) {
          unknownCandidates.add(candidate);
        }
      }
    }
  }

  private List<Advertiser> rosterOf(String segment) {
    return roster.getOrDefault(segment, List.of());
  }

  /** The keys and values that orders name, and that their segment's traffic never had. */
  public List<UnseenTag> unseenTags() {
    return traffic.values().stream().flatMap(seen -> seen.tags.unseen().stream()).toList();
  }

  /**
   * Returns the warnings, after the last row.
   *
   * @param neverMatched the orders with required tags that were in flight, and matched no
   *     impression
   */
  public List<Note> notes(List<RosterEntry> neverMatched) {
    List<Note> notes =
        new ArrayList<>(
            TargetingNotes.of(unseenTags(), segment -> requireNonNull(traffic.get(segment)).tags));
    neverMatched.stream().limit(MOST_NOTES).forEach(order -> notes.add(matchedNothing(order)));
    if (neverMatched.size() > MOST_NOTES) {
      notes.add(
          Note.warning(
              Figures.count(neverMatched.size() - MOST_NOTES, "more order") + " matched nothing."));
    }
    segmentWarnings().forEach(text -> notes.add(Note.warning(text)));
    return notes;
  }

  private List<String> segmentWarnings() {
    List<String> notes = new ArrayList<>();
    List<String> unknown =
        traffic.entrySet().stream()
            .filter(seen -> !roster.containsKey(seen.getKey()))
            .sorted(Comparator.comparingLong(seen -> -seen.getValue().impressions))
            .map(Map.Entry::getKey)
            .toList();
    if (!unknown.isEmpty()) {
      notes.add(
          "%s found no orders. Unmatched segments: %s. The roster has: %s."
              .formatted(
                  inUnknownSegments * 2 > impressions
                      ? "Most impressions"
                      : Figures.count(inUnknownSegments, "impression"),
                  Texts.firstFew(unknown),
                  Texts.firstFew(roster.keySet())));
    }
    roster.keySet().stream()
        .filter(
            segment ->
                traffic.containsKey(segment)
                    && requireNonNull(traffic.get(segment)).outOfFlight > 0)
        .sorted()
        .limit(MOST_NOTES)
        .forEach(
            segment -> notes.add(nobodyInFlight(segment, requireNonNull(traffic.get(segment)))));
    idleSegments().ifPresent(notes::add);
    List<String> onlyInBeacons =
        segmentsOfBeacons.stream()
            .filter(segment -> !traffic.containsKey(segment))
            .sorted()
            .toList();
    if (!onlyInBeacons.isEmpty() && unknownSegments <= MOST_NAMES) {
      notes.add(
          "Some beacons name a segment that has no impressions, and so confirm nothing: "
              + Texts.firstFew(onlyInBeacons)
              + ".");
    }

    List<String> begun = flightsBegunBefore();
    if (!begun.isEmpty()) {
      notes.add(
          "Flights that began before the traffic get their whole goal in the days that are left: "
              + Texts.firstFew(begun)
              + ". If part of it was delivered, give the goal that is left.");
    }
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
    onlyDates().ifPresent(notes::add);
    if (strayWarning != null) {
      notes.add(strayWarning);
    }
    if (!unknownCandidates.isEmpty()) {
      notes.add(
          "Candidates that are not in their segment's roster: "
              + Texts.firstFew(unknownCandidates)
              + ".");
    }
    return notes;
  }

  private Optional<String> onlyDates() {
    List<String> segments =
        traffic.entrySet().stream()
            .filter(
                seen ->
                    seen.getValue().timeOrder != null && seen.getValue().timeOrder.hasOnlyDates())
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    return segments.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The timestamps of %s are only dates. Pacing cannot tell how much of a day is left, so reservations may be uneven or short. Give the time of day too; --field timestamp=NAME picks another column."
                .formatted(Texts.firstFew(segments)));
  }

  /** Returns only those warnings that also hold for traffic from before the flights. */
  List<Note> notesForAForecast() {
    List<Note> notes =
        new ArrayList<>(
            TargetingNotes.of(unseenTags(), segment -> requireNonNull(traffic.get(segment)).tags));
    idleSegments().ifPresent(text -> notes.add(Note.warning(text)));
    onlyDates().ifPresent(text -> notes.add(Note.warning(text)));
    return notes;
  }

  private Optional<String> idleSegments() {
    List<String> idle =
        roster.keySet().stream().filter(segment -> !traffic.containsKey(segment)).toList();
    return idle.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Roster segments that got no traffic: "
                + Texts.firstFew(idle)
                + "."
                + nearSpellings(idle));
  }

  private List<String> flightsBegunBefore() {
    long first =
        periods
            .instanceAt(
                "", traffic.values().stream().mapToLong(seen -> seen.earliest).min().orElse(0))
            .start();
    return roster.values().stream()
        .flatMap(List::stream)
        .filter(
            order ->
                order.flightCapacity() > 0
                    && !order.paused()
                    && order.start() < first
                    && order.end() > first)
        .map(Advertiser::id)
        .distinct()
        .toList();
  }

  private String nobodyInFlight(String segment, SegmentTraffic seen) {
    List<Advertiser> active = rosterOf(segment).stream().filter(order -> !order.paused()).toList();
    String opening =
        "%s in %s found nobody"
            .formatted(Figures.count(seen.outOfFlight, "impression"), Texts.quote(segment));
    if (active.isEmpty()) {
      return opening + ": all its orders are paused.";
    }
    return "%s in flight. Its traffic runs from %s to %s, and its flights from %s to %s."
        .formatted(
            opening,
            time(seen.earliest),
            time(seen.latest),
            time(active.stream().mapToLong(Advertiser::start).min().orElseThrow()),
            time(active.stream().mapToLong(Advertiser::end).max().orElseThrow()));
  }

  private String time(long millis) {
    return millis == Long.MIN_VALUE || millis == Long.MAX_VALUE
        ? "any time"
        : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
            Instant.ofEpochMilli(millis).atZone(periods.zone()));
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

  private static Note matchedNothing(RosterEntry order) {
    return Note.warning(
        "%s in %s matched nothing with %s."
            .formatted(
                Texts.quote(order.terms().id()),
                Texts.quote(order.segment()),
                Texts.quote(order.terms().requiredTags())));
  }
}

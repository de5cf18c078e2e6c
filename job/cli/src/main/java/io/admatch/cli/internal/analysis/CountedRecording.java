package io.admatch.cli.internal.analysis;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.ProgressDisplay;
import io.admatch.core.Advertiser;
import io.admatch.core.BeaconSettings;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.reservation.forecast.RecordedTraffic;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.allocate.OfflineScreen;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a recording once, and counts what each booked or proposed order matches in it. If the
 * recording has beacons, only the impressions that were shown count.
 */
final class CountedRecording {
  private static final Note COUNTED_ADS_SHOWN =
      Note.of(
          "All figures are in ads shown: an impression counts only if it has a beacon. If the exchange's ads send none, the figures are too low, and should be taken without beacons.");

  private static final Note COUNTED_ALL_IMPRESSIONS =
      Note.of(
          "The traffic has no beacons, so every impression was counted, whether or not its ad would be shown. Beacons go in --beacons, or among the impressions in rows with a field 'beacon'.");

  /** The rows of a weekday's sample, which the segments that need one share. */
  private static final int ALL_ROWS = 1 << 16;

  private static final Duration USUAL_WAIT = Duration.ofHours(1);

  private static final int FEWEST_ROWS = 1 << 10;

  /** Each segment's booked orders, and after those its proposed ones. */
  private final Map<String, List<Advertiser>> orders = new LinkedHashMap<>();

  private final Map<String, RecordedTraffic> segments = new TreeMap<>();
  private final Mismatches mismatches;
  private final RejectionStats rejections = new RejectionStats();
  private boolean hasPrices;

  /** True if the user gave files of beacons, and otherwise from the first beacon on. */
  private boolean hasBeacons;

  /** Null if the options do not ask for beacons to be read. */
  private final @Nullable ShownImpressions shown;

  /**
   * Reads the recording.
   *
   * @param forecastsAll whether to keep what a forecast needs for segments without reservations too
   */
  CountedRecording(
      Recording recording,
      Map<String, List<Advertiser>> booked,
      Map<String, List<Advertiser>> proposed,
      MarketRules rules,
      boolean forecastsAll)
      throws Exception {
    orders.putAll(booked);
    proposed.forEach(
        (segment, more) ->
            orders.merge(
                segment,
                more,
                (first, second) -> Stream.concat(first.stream(), second.stream()).toList()));
    Predicate<List<Advertiser>> needsSample =
        segment -> forecastsAll || segment.stream().anyMatch(order -> order.reservation() != null);
    int rows =
        (int)
            Math.max(
                FEWEST_ROWS,
                ALL_ROWS / Math.max(1, orders.values().stream().filter(needsSample).count()));
    hasBeacons = recording.hasBeaconFiles();
    BeaconSettings beaconSettings = rules.beaconSettings();
    shown =
        recording.readsBeacons()
            ? new ShownImpressions(beaconSettings == null ? USUAL_WAIT : beaconSettings.within())
            : null;
    mismatches = new Mismatches(orders, rules.periods(), rules.strategy().policy());
    read(
        recording,
        new OfflineScreen(rules, orders),
        terms ->
            new RecordedTraffic(terms, rules.periods().zone(), needsSample.test(terms) ? rows : 0));
  }

  private void read(
      Recording recording,
      OfflineScreen screen,
      Function<List<Advertiser>, RecordedTraffic> newSegment)
      throws Exception {
    boolean hasImpressions = false;
    try (ProgressDisplay progress = new ProgressDisplay("Reading", ProgressDisplay.UNKNOWN);
        Recording.Cursor cursor = recording.read()) {
      for (Input row = cursor.next(); row != null; row = cursor.next()) {
        mismatches.add(row);
        hasImpressions |= row instanceof Input.Impression;
        Input screened = screen.check(row);
        if (screened instanceof Input.Traffic traffic) {
          Input.Impression impression = impressionToCount(traffic);
          List<Advertiser> terms = orders.get(traffic.segment());
          if (impression != null && terms != null) {
            hasPrices |= impression.hasPriceOrCandidates();
            segments
                .computeIfAbsent(impression.segment(), name -> newSegment.apply(terms))
                .add(impression.offer());
          }
        } else {
          rejections.add(((Input.Rejected) screened).rejection());
        }
        progress.step();
      }
    }
    if (!hasImpressions) {
      throw new UnusableInputException(recording + ": there are no impressions to read");
    }
  }

  /**
   * Returns the impression that a row adds to the counts, or null. Every impression counts until
   * the first beacon, because the job's settings file asks for beacons even when the log has none.
   */
  private Input.@Nullable Impression impressionToCount(Input.Traffic row) {
    if (row instanceof Input.Beacon && !hasBeacons) {
      hasBeacons = true;
      segments.clear();
    }
    Input.Impression confirmed = shown == null ? null : shown.add(row);
    return hasBeacons ? confirmed : (Input.Impression) row;
  }

  /**
   * Adds a note on what was counted to the recording's notes. If every impression was counted, the
   * warning that no ad counts as shown is untrue, and is removed.
   */
  void noteWhatWasCounted(List<Note> notes) {
    if (hasBeacons) {
      notes.add(COUNTED_ADS_SHOWN);
    } else if (shown != null) {
      notes.remove(Recording.NO_BEACONS);
      notes.add(COUNTED_ALL_IMPRESSIONS);
    }
  }

  /** The booked and then the proposed orders of each segment, with or without traffic. */
  Map<String, List<Advertiser>> orders() {
    return orders;
  }

  /** The segments that have both orders and traffic, by name. */
  Map<String, RecordedTraffic> segments() {
    return segments;
  }

  Mismatches mismatches() {
    return mismatches;
  }

  /** Whether any impression has a price or candidates. */
  boolean hasPrices() {
    return hasPrices;
  }

  List<Note> notesOnRejections() {
    List<Note> notes = new ArrayList<>();
    rejections
        .counts()
        .forEach(
            (reason, count) ->
                notes.add(
                    Note.warning(
                        "%s rejected as %s, first at %s"
                            .formatted(
                                Figures.count(count, "row"), reason, rejections.example(reason)))));
    return notes;
  }
}

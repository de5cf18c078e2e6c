package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNull;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.ProgressDisplay;
import io.admatch.core.Advertiser;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.market.Periods;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.events.SizeWarnings;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.allocate.OfflineScreen;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Does the work of the {@code check} command. It reads a roster and any traffic, and gathers the
 * notes that a replay would print, without deciding any impression.
 */
public final class RosterCheck {
  private final RosterFile file;
  private final Map<String, List<Advertiser>> roster;
  private final MarketRules rules;
  private final Map<String, Supply> supplies = new HashMap<>();
  private final RejectionStats rejections = new RejectionStats();
  private final List<Note> notes = new ArrayList<>();
  private List<UnseenTag> unseenTags = List.of();
  private boolean hasTraffic;

  public RosterCheck(RosterFile file, MarketRules rules, @Nullable Recording traffic)
      throws Exception {
    this.file = file;
    this.roster = file.segments(rules.periods().length());
    this.rules = rules;
    boolean hasPrices = false;
    if (traffic == null) {
      notes.addAll(file.notes());
    } else {
      hasPrices = read(traffic);
    }
    warnOfLowCaps();
    new SizeWarnings(rules, text -> notes.add(Note.warning(text))).check(roster, hasPrices);
    RunStats.policyNotes(
            rules.strategy().policy().toString(),
            roster,
            hasTraffic ? supplies.keySet() : roster.keySet())
        .forEach(text -> notes.add(Note.warning(text)));
  }

  /**
   * Reads the traffic and adds its notes. Returns whether any impression has a price or candidates.
   */
  private boolean read(Recording traffic) throws Exception {
    Mismatches mismatches = new Mismatches(roster, rules.periods(), rules.strategy().policy());
    OfflineScreen screen = new OfflineScreen(rules, roster);
    boolean hasPrices = false;
    try (ProgressDisplay progress = new ProgressDisplay("Checking", ProgressDisplay.UNKNOWN);
        Recording.Cursor cursor = traffic.read()) {
      for (Input row = cursor.next(); row != null; row = cursor.next()) {
        mismatches.add(row);
        hasTraffic |= row instanceof Input.Impression;
        Input screened = screen.check(row);
        if (screened instanceof Input.Impression impression) {
          hasPrices |= impression.hasPriceOrCandidates();
          count(impression);
        } else {
          rejections.add(((Input.Rejected) screened).rejection());
        }
        progress.step();
      }
    }
    if (!hasTraffic) {
      throw new UnusableInputException(traffic + ": there are no impressions to read");
    }
    unseenTags = mismatches.unseenTags();
    notes.addAll(InputNotes.of(file, traffic, mismatches.notes(neverMatched())));
    rejections
        .counts()
        .forEach(
            (reason, count) ->
                notes.add(
                    Note.warning(
                        "%s rejected as %s, first at %s"
                            .formatted(
                                Figures.count(count, "row"), reason, rejections.example(reason)))));
    if (!supplies.isEmpty() && supplies.values().stream().allMatch(supply -> supply.hours() < 20)) {
      notes.add(Note.of("The traffic spans less than a day, and was counted as a whole one."));
    }
    return hasPrices;
  }

  private void warnOfLowCaps() {
    List<String> capped =
        roster.values().stream()
            .flatMap(List::stream)
            .filter(
                order ->
                    !order.paused()
                        && order.flightCapacity() > 0
                        && order.flightCapacity() > order.capacity() * periodsOf(order))
            .map(Advertiser::id)
            .toList();
    if (!capped.isEmpty()) {
      notes.add(
          Note.warning(
              "The capacity for a period is too low to reach the flight's goal: "
                  + Texts.firstFew(capped)
                  + "."));
    }
  }

  private double periodsOf(Advertiser order) {
    Periods periods = rules.periods();
    return Math.rint(
        (periods.instanceAt("", order.end() - 1).end()
                - periods.instanceAt("", order.start()).start())
            / (double) periods.length().toMillis());
  }

  private void count(Input.Impression impression) {
    List<Advertiser> orders = roster.get(impression.segment());
    if (orders != null) {
      supplies
          .computeIfAbsent(
              impression.segment(), segment -> new Supply(orders, rules.periods().zone()))
          .add(impression.offer());
    }
  }

  private List<RosterEntry> neverMatched() {
    return roster.keySet().stream()
        .filter(supplies::containsKey)
        .flatMap(
            segment ->
                requireNonNull(supplies.get(segment))
                    .neverMatched()
                    .map(order -> new RosterEntry(segment, order)))
        .toList();
  }

  /** The orders, grouped by segment and otherwise in the sequence of the file. */
  public List<CheckedOrder> orders() {
    List<CheckedOrder> orders = new ArrayList<>();
    roster.forEach(
        (segment, terms) -> {
          Supply supply = supplies.get(segment);
          terms.forEach(
              order ->
                  orders.add(
                      CheckedOrder.of(
                          segment,
                          order,
                          rules.periods(),
                          !hasTraffic
                              ? null
                              : (Double) (supply == null ? 0 : supply.matchesPerDay(order)))));
        });
    return orders;
  }

  public List<Note> notes() {
    return notes;
  }

  List<UnseenTag> unseenTags() {
    return unseenTags;
  }

  boolean hasTraffic() {
    return hasTraffic;
  }

  Periods periods() {
    return rules.periods();
  }
}

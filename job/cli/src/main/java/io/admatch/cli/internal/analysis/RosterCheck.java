package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNull;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.reservation.forecast.Projection;
import io.admatch.core.internal.reservation.forecast.RecordedTraffic;
import io.admatch.core.internal.reservation.plan.BookForecast;
import io.admatch.core.internal.reservation.plan.OrderForecast;
import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.events.EarlyRenewals;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.events.SizeWarnings;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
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
  private final @Nullable CountedRecording counted;
  private final List<Note> notes = new ArrayList<>();

  public RosterCheck(RosterFile file, MarketRules rules, @Nullable Recording traffic)
      throws Exception {
    this.file = file;
    this.roster =
        RosterHistory.of(file.segments(rules.periods().length()), file.changes()).latest();
    this.rules = rules;
    if (traffic == null) {
      counted = null;
      notes.addAll(file.notes());
    } else {
      counted = new CountedRecording(traffic, roster, Map.of(), rules, /* forecastsAll= */ false);
      addNotesOn(traffic, counted);
    }
    notes.addAll(EarlyRenewals.in(file.withAllChanges(), rules.periods().zone()));
    notes.addAll(ChangedNames.warnings(file));
    warnOfLowCaps();
    new SizeWarnings(rules, text -> notes.add(Note.warning(text)))
        .check(roster, counted != null && counted.hasPrices());
    RunStats.policyNotes(
            rules.strategy().policy().toString(),
            roster,
            counted != null ? counted.segments().keySet() : roster.keySet())
        .forEach(text -> notes.add(Note.warning(text)));
  }

  private void addNotesOn(Recording traffic, CountedRecording recording) {
    notes.addAll(
        InputNotes.of(file, traffic, recording.mismatches().notes(neverMatched(recording))));
    notes.addAll(recording.notesOnRejections());
    recording.noteWhatWasCounted(notes);
    Collection<RecordedTraffic> segments = recording.segments().values();
    if (!segments.isEmpty() && segments.stream().allMatch(segment -> segment.hours() < 20)) {
      notes.add(Note.of("The traffic spans less than a day, and was counted as a whole one."));
    }
    recording.segments().forEach(this::warnOfShortfalls);
  }

  /**
   * Plans the segment's reservations from the traffic's first day on, as if it went on for ever.
   */
  private void warnOfShortfalls(String segment, RecordedTraffic traffic) {
    if (traffic.orders().stream().allMatch(order -> order.reservation() == null)) {
      return;
    }
    Projection projection = new Projection(traffic, 1);
    BookForecast forecast =
        new BookForecast(
            traffic,
            projection,
            traffic.orders().size(),
            rules.periods(),
            projection.firstDay(),
            order -> 0,
            Long.MIN_VALUE);
    List<OrderForecast> shortfalls = new ArrayList<>(forecast.shortfalls());
    if (shortfalls.isEmpty()) {
      return;
    }
    shortfalls.sort(Comparator.comparingLong(order -> -order.missing()));
    OrderForecast worst = shortfalls.get(0);
    List<String> rivals = forecast.rivalsOf(worst.order().id());
    notes.add(
        Note.warning(
            "With traffic like this, the goals in %s cannot all be met together. Likely to fall short: %s. %s would get about %s of %s%s. admatch forecast has the figures for each order."
                .formatted(
                    Texts.quote(segment),
                    Texts.firstFew(shortfalls.stream().map(order -> order.order().id()).toList()),
                    Texts.quote(worst.order().id()),
                    Figures.count(requireNonNull(worst.outlook())),
                    Figures.count(requireNonNull(worst.goal())),
                    rivals.isEmpty()
                        ? ""
                        : ", and competes for its matches with " + Texts.firstFew(rivals))));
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

  private static List<RosterEntry> neverMatched(CountedRecording recording) {
    List<RosterEntry> entries = new ArrayList<>();
    recording
        .segments()
        .forEach(
            (segment, traffic) ->
                traffic
                    .neverMatched()
                    .forEach(order -> entries.add(new RosterEntry(segment, order))));
    return entries;
  }

  /** The orders, grouped by segment and otherwise in the sequence of the file. */
  public List<CheckedOrder> orders() {
    List<CheckedOrder> orders = new ArrayList<>();
    roster.forEach(
        (segment, terms) -> {
          for (int number = 0; number < terms.size(); number++) {
            orders.add(
                CheckedOrder.of(
                    segment, terms.get(number), rules.periods(), matchesPerDay(segment, number)));
          }
        });
    return orders;
  }

  private @Nullable Double matchesPerDay(String segment, int number) {
    if (counted == null) {
      return null;
    }
    RecordedTraffic traffic = counted.segments().get(segment);
    return traffic == null ? 0 : (double) traffic.matches(number) / traffic.days();
  }

  public List<Note> notes() {
    return notes;
  }

  List<UnseenTag> unseenTags() {
    return counted == null ? List.of() : counted.mismatches().unseenTags();
  }

  boolean hasTraffic() {
    return counted != null;
  }

  Periods periods() {
    return rules.periods();
  }
}

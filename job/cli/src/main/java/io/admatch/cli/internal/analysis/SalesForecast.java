package io.admatch.cli.internal.analysis;

import static java.util.Objects.requireNonNull;

import io.admatch.cli.internal.billing.DeliveredSoFar;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.cli.internal.terminal.ProgressDisplay;
import io.admatch.core.Advertiser;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.core.internal.reservation.forecast.Projection;
import io.admatch.core.internal.reservation.plan.BookForecast;
import io.admatch.core.internal.reservation.plan.OrderForecast;
import io.admatch.core.internal.util.Periods;
import io.admatch.formats.internal.files.Recording;
import io.admatch.formats.internal.files.RosterFile;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Does the work of the {@code forecast} command, for all segments. */
public final class SalesForecast {
  /** An order's figures are rough if the recording has fewer of its matches than this. */
  private static final int FEWEST_MATCHES = 400;

  private static final int WEEKDAYS = 7;

  /** One order's forecast, with its segment. */
  record Row(String segment, OrderForecast figures, boolean isRough) {}

  private final Map<String, List<Advertiser>> booked;
  private final Periods periods;
  private final CountedRecording recording;
  private final Map<String, Projection> projections = new LinkedHashMap<>();
  private final LocalDate firstDay;
  private final List<Row> rows = new ArrayList<>();
  private final List<Note> notes = new ArrayList<>();

  /**
   * Reads the traffic. {@link #judge} must be called next.
   *
   * @param from the first day, or null for the day after the traffic ends
   * @param sample how many impressions each recorded one stands for
   */
  public SalesForecast(
      RosterFile roster,
      @Nullable RosterFile proposals,
      Recording traffic,
      MarketRules rules,
      @Nullable LocalDate from,
      double sample)
      throws Exception {
    this.periods = rules.periods();
    this.booked = roster.segments(periods.length());
    this.recording =
        new CountedRecording(
            traffic,
            booked,
            proposals == null ? Map.of() : proposals.segments(periods.length()),
            rules,
            /* forecastsAll= */ true);
    if (recording.segments().isEmpty()) {
      throw new UnusableInputException(
          "%s: no impression%s is of a segment that has orders. The orders' segments are %s"
              .formatted(
                  traffic,
                  traffic.readsBeacons() ? " that was shown" : "",
                  Texts.firstFew(recording.orders().keySet())));
    }
    recording
        .segments()
        .forEach((name, counted) -> projections.put(name, new Projection(counted, sample)));
    if (!lastRecordedDay().isAfter(LocalDate.EPOCH)) {
      throw new UnusableInputException(
          traffic
              + ": a forecast needs the time of each impression; name its column with --field timestamp=NAME");
    }
    this.firstDay = from != null ? from : lastRecordedDay().plusDays(1);

    notes.addAll(proposals == null ? List.of() : proposals.notes());
    notes.addAll(InputNotes.of(roster, traffic, recording.mismatches().notesForAForecast()));
    notes.addAll(recording.notesOnRejections());
    recording.noteWhatWasCounted(notes);
  }

  private LocalDate lastRecordedDay() {
    return projections.values().stream()
        .map(Projection::lastDay)
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  public LocalDate firstDay() {
    return firstDay;
  }

  private long start() {
    return firstDay.atStartOfDay(periods.zone()).toInstant().toEpochMilli();
  }

  /** Makes each segment's plan, and judges its orders by that plan. */
  public void judge(DeliveredSoFar delivered) {
    recording.orders().forEach((segment, orders) -> judge(segment, orders, delivered));
    addNotes(delivered);
  }

  private void judge(String segment, List<Advertiser> orders, DeliveredSoFar delivered) {
    int bookedOrders = booked.getOrDefault(segment, List.of()).size();
    Projection projection = projections.get(segment);
    if (projection == null) {
      for (int number = 0; number < orders.size(); number++) {
        Advertiser order = orders.get(number);
        boolean isProposed = number >= bookedOrders;
        rows.add(
            new Row(
                segment,
                OrderForecast.withoutTraffic(
                    order, isProposed, isProposed ? 0 : delivered.of(segment, order), start()),
                true));
      }
      return;
    }
    try (ProgressDisplay progress = new ProgressDisplay("Planning", ProgressDisplay.UNKNOWN)) {
      BookForecast book =
          new BookForecast(
              requireNonNull(recording.segments().get(segment)),
              projection,
              bookedOrders,
              periods,
              firstDay,
              order -> delivered.of(segment, order),
              delivered.time());
      progress.setTotal(book.proposedDays().size());
      for (OrderForecast order : book.orders(progress::step)) {
        rows.add(
            new Row(
                segment,
                order,
                projection.weekdays() < WEEKDAYS
                    || order.recordedMatches() < FEWEST_MATCHES
                    || order.isIrregular()));
      }
    }
  }

  private void addNotes(DeliveredSoFar delivered) {
    List<String> brief =
        projections.keySet().stream()
            .filter(name -> requireNonNull(projections.get(name)).weekdays() < WEEKDAYS)
            .toList();
    addNote(
        brief,
        "The figures are rough, because the traffic of %s does not cover a whole week. A weekday that it lacks is taken to be like the days that it has.");
    addNote(
        idsOf(
            order ->
                order.recordedMatches() > 0
                    && order.recordedMatches() < FEWEST_MATCHES
                    && order.order().end() > start()),
        "The figures of %s are rough, because the traffic has under "
            + FEWEST_MATCHES
            + " matches for each.");
    addNote(
        idsOf(
            order ->
                order.isIrregular()
                    && order.recordedMatches() >= FEWEST_MATCHES
                    && order.order().end() > start()),
        "The figures of %s are rough, because their matches came unevenly. A day that is unlike the others counts fully only if its weekday is like that in two weeks.");
    addNote(
        idsOf(order -> order.recordedMatches() == 0 && order.order().end() > start()),
        "No impression of the traffic matches %s.");
    addNote(
        projections.keySet().stream()
            .filter(
                name ->
                    requireNonNull(projections.get(name))
                        .lastDay()
                        .plusDays(2)
                        .isBefore(lastRecordedDay()))
            .toList(),
        "The traffic of %s ends days before that of other segments, and is taken to come back.");
    addNote(
        idsOf(order -> !order.isProposed() && order.order().paused() && order.outlook() != null),
        "These reservations are paused, so their impressions count as available: %s.");
    addNote(
        rows.stream()
            .filter(row -> row.figures().isProposed())
            .filter(
                row ->
                    booked.getOrDefault(row.segment(), List.of()).stream()
                        .anyMatch(order -> order.id().equals(row.figures().order().id())))
            .map(row -> row.figures().order().id())
            .toList(),
        "A booked order has the same id as the proposal %s. The proposal is judged on top of that order, and does not replace it.");
    addNote(
        idsOf(
            order ->
                order.isProposed() && Boolean.FALSE.equals(order.fits()) && order.missing() == 0),
        "Enough is available to %s, but its capacity for each period is too low to use it.");
    addNote(
        idsOf(
            order ->
                order.isProposed()
                    && order.order().flightCapacity() > 0
                    && order.order().start() < start()
                    && order.order().end() > start()),
        "The flight of %s begins before the forecast's first day, and is judged from that day on.");
    addNote(
        idsOf(order -> order.isProposed() && order.order().end() <= start()),
        "The flight of %s ends before the forecast's first day, which --from sets.");
    addNote(
        idsOf(order -> order.order().end() == Long.MAX_VALUE),
        "The figures of %s cover "
            + BookForecast.DAYS_WITHOUT_AN_END
            + " days, because the flight has no end.");
    addNote(
        idsOf(
            order ->
                order.isProposed()
                    && order.order().end() < Long.MAX_VALUE
                    && order.order().end()
                        > start() + Duration.ofDays(BookForecast.MOST_DAYS).toMillis()),
        "What is available to %s counts only the first "
            + Figures.count(BookForecast.MOST_DAYS)
            + " days.");
    long known = delivered.time();
    addNote(
        rows.stream()
            .filter(row -> row.figures().outlook() != null)
            .filter(row -> delivered.lacks(row.segment(), row.figures().order()))
            .map(row -> row.figures().order().id())
            .toList(),
        "The metrics do not list %s, so these running orders are taken to have delivered nothing.");
    if (known < start()) {
      addNote(
          idsOf(
              order ->
                  order.outlook() != null
                      && !order.order().paused()
                      && order.order().flightCapacity() > 0
                      && order.order().start() < start()
                      && order.order().end() > start()),
          known == Long.MIN_VALUE
              ? "These orders are running, and are taken to be on their pace: %s. --metrics or --bootstrap-servers gives what they have really delivered."
              : "The metrics end on "
                  + LocalDate.ofInstant(Instant.ofEpochMilli(known - 1), periods.zone())
                  + ". From then until the first day, these orders are taken to keep their pace: %s.");
    }
  }

  private List<String> idsOf(Predicate<OrderForecast> wanted) {
    return rows.stream().map(Row::figures).filter(wanted).map(order -> order.order().id()).toList();
  }

  private void addNote(List<String> names, String format) {
    if (!names.isEmpty()) {
      notes.add(Note.of(format.replace("%s", Texts.firstFew(names))));
    }
  }

  List<Row> rows() {
    return rows;
  }

  List<Note> notes() {
    return notes;
  }

  ZoneId zone() {
    return periods.zone();
  }

  /** How many booked or proposed goals do not fit. */
  public long misfits() {
    return idsOf(order -> Boolean.FALSE.equals(order.fits())).size();
  }
}

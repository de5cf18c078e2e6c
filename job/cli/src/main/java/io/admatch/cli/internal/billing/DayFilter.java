package io.admatch.cli.internal.billing;

import static java.util.stream.Collectors.joining;

import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Scope;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Passes on the records of the periods that begin on the days asked for, and warns of what is
 * missing from those days.
 */
final class DayFilter implements MetricsReader.Sink {
  private static final int MOST_NAMED = 5;

  private final @Nullable LocalDate from;
  private final @Nullable LocalDate to;
  private final ZoneId zone;
  private final MetricsReader.Sink billed;
  private final OrderBook orders;
  private final TimeSet recorded = new TimeSet();
  private final TreeSet<LocalDate> daysBilled = new TreeSet<>();
  private @Nullable Instant startOffMidnight;

  /**
   * Both days are included, and null means no limit. Periods before {@code from} are not billed,
   * but go to {@code orders} because they count towards flights.
   */
  DayFilter(
      @Nullable LocalDate from,
      @Nullable LocalDate to,
      MetricsReader.Sink billed,
      OrderBook orders) {
    if (from != null && to != null && from.isAfter(to)) {
      throw new UnusableInputException("--from is after --to");
    }
    this.from = from;
    this.to = to;
    this.zone = orders.zone();
    this.billed = billed;
    this.orders = orders;
  }

  @Override
  public void add(MetricsV4 record) throws IOException {
    LocalDate day = dayOf(record.getPeriodStart());
    boolean isPeriod = record.getScope() == Scope.PERIOD;
    if (isPeriod
        && Duration.between(record.getStart(), record.getEnd()).toHours() >= 23
        && !startOf(day).equals(record.getStart())) {
      startOffMidnight = record.getStart();
    }
    recorded.add(record.getPeriodStart(), record.getEnd());
    if (includes(day)) {
      daysBilled.add(day);
      billed.add(record);
    } else if (isPeriod && from != null && day.isBefore(from)) {
      orders.addEarlierPeriod(record, startOf(from).toEpochMilli());
    }
  }

  private boolean includes(LocalDate day) {
    return (from == null || !day.isBefore(from)) && (to == null || !day.isAfter(to));
  }

  private LocalDate dayOf(Instant time) {
    return LocalDate.ofInstant(time, zone);
  }

  private Instant startOf(LocalDate day) {
    return day.atStartOfDay(zone).toInstant();
  }

  boolean isEmpty() {
    return daysBilled.isEmpty();
  }

  /**
   * Returns a warning for each reason why the bill may be incomplete or wrong.
   *
   * @param wholeFrom the start of the first period that Kafka's retention cannot have touched
   */
  List<Note> notes(Instant wholeFrom, List<WholeRecords.Flaw> flaws) {
    List<Note> notes = new ArrayList<>();
    if (wholeFrom.equals(Instant.MAX)) {
      notes.add(
          Note.warning(
              "A partition of the topic no longer holds any of its records, so the bills of its segments may be missing."));
    } else if (wholeFrom.isAfter(from == null ? Instant.MIN : startOf(from))) {
      notes.add(
          Note.warning(
              "The topic no longer holds all records from before %s, so the bill may lack those days, or some segments of them. Earlier days have to come from a recording."
                  .formatted(
                      wholeFrom
                          .atZone(zone)
                          .toLocalDateTime()
                          .toString()
                          .replace("T00:00", "")
                          .replace('T', ' '))));
    }
    List<String> empty = emptyDays();
    if (!empty.isEmpty()) {
      notes.add(
          Note.warning(
              "There are no records of "
                  + firstFew(empty)
                  + ": there was no traffic, or they are gone or yet to come."));
    }
    for (WholeRecords.Flaw.Kind kind : WholeRecords.Flaw.Kind.values()) {
      List<String> periods =
          flaws.stream()
              .filter(flaw -> flaw.kind() == kind && includes(dayOf(flaw.periodStart())))
              .map(flaw -> Texts.quote(flaw.segment()) + " on " + dayOf(flaw.periodStart()))
              .toList();
      if (!periods.isEmpty()) {
        notes.add(Note.warning(kind.messageStart + firstFew(periods) + "."));
      }
    }
    if (startOffMidnight != null) {
      notes.add(
          Note.warning(
              "A period begins at %s, which is not midnight in --zone. Give the job's own --zone, or days may land in the wrong month."
                  .formatted(startOffMidnight)));
    }
    return notes;
  }

  /** The days that no record covers, with consecutive days joined into ranges. */
  private List<String> emptyDays() {
    List<String> ranges = new ArrayList<>();
    LocalDate first = from != null || daysBilled.isEmpty() ? from : daysBilled.first();
    LocalDate last = to != null || daysBilled.isEmpty() ? to : daysBilled.last();
    for (LocalDate day = first;
        day != null && last != null && !day.isAfter(last);
        day = day.plusDays(1)) {
      LocalDate start = day;
      while (!day.isAfter(last) && !recorded.overlaps(startOf(day), startOf(day.plusDays(1)))) {
        day = day.plusDays(1);
      }
      if (day.isAfter(start)) {
        ranges.add(
            day.minusDays(1).equals(start) ? start.toString() : start + " to " + day.minusDays(1));
      }
    }
    return ranges;
  }

  private static String firstFew(List<String> items) {
    return items.stream().limit(MOST_NAMED).collect(joining(", "))
        + (items.size() > MOST_NAMED ? " and " + (items.size() - MOST_NAMED) + " more" : "");
  }
}

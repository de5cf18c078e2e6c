package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Times;
import io.admatch.formats.internal.values.Vocabulary.Field;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an order's start and end. */
final class FlightDates {
  private static final Pattern DAY_NUMBER = Pattern.compile("([1-9]\\d{4})([.,]\\d+)?");
  private static final LocalDate SPREADSHEETS_DAY_0 = LocalDate.of(1899, 12, 30);

  private final Mapping mapping;
  private final Map<String, FlightDates> byColumn = new HashMap<>();
  private final Times times;
  private final Times isoTimes;

  FlightDates(Mapping mapping) {
    this.mapping = mapping;
    this.times = mapping.times();
    this.isoTimes =
        Times.LOCAL.equals(mapping.timeFormat()) ? times : new Times("iso", mapping.zone());
  }

  /** The reader of one column, whose name may give its zone. */
  private FlightDates in(Column column) {
    return byColumn.computeIfAbsent(
        column.name(),
        name -> Heading.zoneIn(name) == null ? this : new FlightDates(mapping.forTimesIn(name)));
  }

  /** Returns the flight's start in epoch milliseconds, or {@code Long.MIN_VALUE} if it has none. */
  long start(OrderRow order, UnaryOperator<Object> asTime) throws BadRecordException {
    Cell cell = order.cell(Field.START);
    if (cell == null) {
      return Long.MIN_VALUE;
    }
    order.noteUseAndWarnOfRemarks(cell, Field.START);
    Long infinite = InfiniteDates.timeOf(cell.value());
    return infinite != null
        ? infinite
        : cell.read(value -> in(cell.column()).time(asTime.apply(value)));
  }

  /**
   * Returns the flight's exclusive end in epoch milliseconds, or {@code Long.MAX_VALUE} if it has
   * none. Under an order system's heading such as "End date", a date without a time is the flight's
   * last day, so the flight ends at the next midnight.
   */
  long end(OrderRow order, UnaryOperator<Object> asTime) throws BadRecordException {
    Cell cell = order.cell(Field.END);
    return cell == null ? Long.MAX_VALUE : in(cell.column()).end(order, cell, asTime);
  }

  private long end(OrderRow order, Cell cell, UnaryOperator<Object> asTime)
      throws BadRecordException {
    Long infinite = InfiniteDates.timeOf(cell.value());
    if (infinite != null) {
      order.noteUseAndWarnOfRemarks(cell, Field.END);
      return infinite;
    }
    Object value = asTime.apply(cell.value());
    long time = cell.read(given -> time(value));
    Column column = cell.column();
    boolean isDateAloneUnderOtherName = !column.hasOwnName() && times.isDateAlone(value, time);
    boolean isLastDay =
        isDateAloneUnderOtherName
            && column.meaning() == Field.END
            && column.heading().remarks().stream().noneMatch("exclusive"::equalsIgnoreCase);
    order.noteUseAndWarnOfRemarks(
        cell, isLastDay ? "end, with the day itself included" : "end, which is exclusive");
    if (isDateAloneUnderOtherName && column.meaning() == null) {
      order.warn(
          "A flight ends as the day in "
              + column
              + " begins. To include that day, call the column 'End date'.");
    }
    if (!isDateAloneUnderOtherName
        && column.heading().letters().endsWith("date")
        && times.isMidnight(time)) {
      order.warn(
          "A flight ends at 00:00 of the day in "
              + column
              + ". To include that day, give the date alone.");
    }
    return isLastDay ? times.nextDay(time) : time;
  }

  long time(Object value) throws BadRecordException {
    Matcher day = DAY_NUMBER.matcher(value.toString().strip());
    if (day.matches() && times.guessesUnit()) {
      throw new BadRecordException(
          RejectionReason.BAD_ADVERTISER,
          "%s is a day number: %s to a spreadsheet, but %s counted from 1970; write it as a date, or format the cell as one"
              .formatted(
                  Texts.quote(value),
                  SPREADSHEETS_DAY_0.plusDays(Long.parseLong(day.group(1))),
                  LocalDate.ofEpochDay(Long.parseLong(day.group(1)))));
    }
    try {
      return byFormatOrIso(value);
    } catch (BadRecordException e) {
      throw new BadRecordException(
          e.reason(),
          !(value instanceof String) || value.toString().chars().anyMatch(Character::isDigit)
              ? e.getMessage().replace("--time-format", "--advertisers-time-format")
              : Texts.quote(value)
                  + " is not a date; write one, or leave the row out until it has one");
    }
  }

  /**
   * Reads a time as ISO-8601 or by the time format. ISO-8601 is always accepted, because {@code
   * --time-format} is usually meant for the impressions and not for the roster.
   */
  private long byFormatOrIso(Object value) throws BadRecordException {
    boolean startsWithYear =
        value instanceof String text
            && text.length() > 4
            && text.substring(0, 4).chars().allMatch(Character::isDigit);
    try {
      return (startsWithYear ? isoTimes : times).read(value);
    } catch (BadRecordException other) {
      if (startsWithYear) {
        return times.read(value);
      }
      throw other;
    }
  }
}

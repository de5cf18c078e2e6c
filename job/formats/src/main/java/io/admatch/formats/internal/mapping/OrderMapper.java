package io.admatch.formats.internal.mapping;

import io.admatch.core.Advertiser;
import io.admatch.core.Reservation;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.formats.internal.events.RosterHistory;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Vocabulary;
import io.admatch.formats.internal.values.Vocabulary.Field;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns a roster's row into a valid order, or says what is wrong with the row. */
public final class OrderMapper {
  /** The two fields that only a file of roster changes has. */
  public static final FieldPath CHANGED_AT = new FieldPath("changed_at");

  public static final FieldPath REMOVED = new FieldPath("removed");

  private static final RejectionReason REASON = RejectionReason.BAD_ADVERTISER;

  private final RosterColumns columns;
  private final @Nullable String defaultSegment;
  private final Numbers rates;
  private final Numbers counts;
  private final FlightDates dates;
  private final RosterFindings findings;
  private boolean needsGoals = true;

  public OrderMapper(
      RosterColumns columns,
      Mapping mapping,
      Numbers rates,
      Numbers counts,
      RosterFindings findings) {
    this.columns = columns;
    this.defaultSegment = mapping.segment();
    this.rates = rates;
    this.counts = counts;
    this.dates = new FlightDates(mapping);
    this.findings = findings;
  }

  /** Reads an even order without a goal as one that takes all its matches, and not as an error. */
  public void allowBlankGoals() {
    needsGoals = false;
  }

  public RosterEntry map(Row row) throws BadRecordException {
    return map(row, UnaryOperator.identity());
  }

  /**
   * Maps a row from a source that has its own way of writing times, such as Debezium.
   *
   * @param asTime converts the raw start and end values before they are read as times
   */
  public RosterEntry map(Row row, UnaryOperator<Object> asTime) throws BadRecordException {
    String segment = segmentOf(row);
    OrderRow order =
        new OrderRow(name(row, columns.path(Field.ADVERTISER)), row, columns, findings);
    columns.of(Field.ADVERTISER).forEach(column -> findings.noteUse(column, "advertiser"));
    Promise promise = Promise.of(order);
    Reservation reservation = promise.reservation();
    Rate rate = Rate.of(order, rates, reservation != null);
    long start = dates.start(order, asTime);
    long end = dates.end(order, asTime);
    if (end <= start) {
      throw order.fault(Field.END, "is not after " + columns.path(Field.START));
    }
    OrderCapacity capacity =
        OrderCapacity.of(
            order, rate, counts, start != Long.MIN_VALUE && end != Long.MAX_VALUE, promise);
    if (reservation == Reservation.EVEN && capacity.equals(OrderCapacity.UNLIMITED)) {
      if (needsGoals) {
        throw order.fault(
            order.isFilled(Field.RESERVATION) ? Field.RESERVATION : Field.LINE_ITEM_TYPE,
            "is even, which needs a goal: a flight_capacity, or a capacity below 1e9");
      }
      reservation = Reservation.ASAP;
    }
    if (needsGoals
        && reservation != null
        && capacity.equals(OrderCapacity.UNLIMITED)
        && rate.isFree()
        && !promise.isSponsorship()) {
      order.warn(
          "A reservation without a goal takes every impression that it matches, even from the exchange, and this one pays nothing. "
              + Rate.HOUSE_AD
              + ".");
    }
    return new RosterEntry(
        segment,
        new Advertiser(
            order.id(),
            rate.perClick(),
            capacity.capacity(),
            start,
            end,
            PauseStatus.isPaused(order),
            RequiredTags.of(order),
            rate.cpm(),
            capacity.flightCapacity(),
            reservation,
            rank(order, promise)));
  }

  /** Maps a row of a file of changes. */
  public RosterHistory.Version mapChange(Row row) throws BadRecordException {
    long time = Fields.required(row, CHANGED_AT, REASON, dates::time);
    if (Fields.optional(row, REMOVED, false, OrderMapper::flag)) {
      return new RosterHistory.Version(
          time, segmentOf(row), name(row, columns.path(Field.ADVERTISER)), null);
    }
    RosterEntry entry = map(row);
    return new RosterHistory.Version(time, entry.segment(), entry.terms().id(), entry.terms());
  }

  private static boolean flag(Object value) throws BadRecordException {
    if (!Vocabulary.Word.YES.is(value)
        && !Vocabulary.Word.NO.is(value)
        && !Vocabulary.Word.NOTHING.is(value)) {
      throw new BadRecordException(REASON, Texts.quote(value) + " must be true or false");
    }
    return Vocabulary.Word.YES.is(value);
  }

  private String segmentOf(Row row) throws BadRecordException {
    return defaultSegment != null && row.get(RosterColumns.SEGMENT) == null
        ? defaultSegment
        : name(row, RosterColumns.SEGMENT);
  }

  private static String name(Row row, FieldPath path) throws BadRecordException {
    return Fields.required(
        row, path, REASON, value -> Fields.name(OrderRow.unlessError(value), REASON));
  }

  private int rank(OrderRow order, Promise promise) throws BadRecordException {
    Cell cell = order.cell(Field.RESERVATION_RANK);
    if (cell == null) {
      // Ad Manager serves a sponsorship before any standard line item.
      return promise.isSponsorship() ? -1 : 0;
    }
    double number = cell.read(value -> counts.read(value, REASON));
    if (number != (int) number) {
      throw cell.fault("must be a whole number, such as 0 or 1");
    }
    if (number != 0 && promise.reservation() == null) {
      order.warn(cell.column() + " changes nothing for an order that is no reservation.");
    }
    return (int) number;
  }
}

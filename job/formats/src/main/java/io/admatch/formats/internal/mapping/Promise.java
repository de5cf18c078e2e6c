package io.admatch.formats.internal.mapping;

import io.admatch.core.Reservation;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Vocabulary.Field;
import io.admatch.formats.internal.values.Vocabulary.Word;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an order's row promises. The column {@code reservation} says that, or else Ad Manager's line
 * item type and delivery pacing do.
 *
 * @param reservation null for an order that is no promise
 * @param isSponsorship whether the line item type is Sponsorship
 * @param hasGoalInPercent whether the type's goal is a share of the traffic, as a sponsorship's is
 */
record Promise(@Nullable Reservation reservation, boolean isSponsorship, boolean hasGoalInPercent) {
  static Promise of(OrderRow order) throws BadRecordException {
    Reservation named = namedIn(order);
    Cell type = named == null ? order.cell(Field.LINE_ITEM_TYPE) : null;
    if (type == null) {
      return new Promise(named, false, false);
    }
    order.noteUse(type, Field.LINE_ITEM_TYPE);
    if (Word.SPONSORSHIP.is(type.value())) {
      return new Promise(Reservation.ASAP, true, true);
    }
    if (Word.STANDARD.is(type.value())) {
      return new Promise(pacingOf(order), false, false);
    }
    boolean isFiller = Word.FILLER.is(type.value());
    if (!isFiller && !Word.NOT_GUARANTEED.is(type.value())) {
      throw type.fault("is not a line item type, such as Standard, Sponsorship or Price priority");
    }
    return new Promise(null, false, isFiller);
  }

  private static @Nullable Reservation namedIn(OrderRow order) throws BadRecordException {
    for (Column column : order.columns().of(Field.RESERVATION)) {
      Cell cell = order.rawCell(column);
      if (cell != null && !Word.NOTHING.is(cell.value())) {
        return Stream.of(Reservation.values())
            .filter(kind -> kind.name().equalsIgnoreCase(cell.value().toString().strip()))
            .findFirst()
            .orElseThrow(() -> cell.fault("must be even, asap or blank"));
      }
    }
    return null;
  }

  private static Reservation pacingOf(OrderRow order) throws BadRecordException {
    Cell pacing = order.cell(Field.DELIVERY_PACING);
    if (pacing == null) {
      return Reservation.EVEN;
    }
    order.noteUse(pacing, Field.DELIVERY_PACING);
    if (!Word.EVENLY.is(pacing.value()) && !Word.AT_ONCE.is(pacing.value())) {
      throw pacing.fault("must be Evenly, Frontloaded or As fast as possible");
    }
    return Word.AT_ONCE.is(pacing.value()) ? Reservation.ASAP : Reservation.EVEN;
  }

  /** Whether the goal is 100 per cent of the traffic. Throws for a smaller share. */
  boolean takesAllMatches(OrderRow order, Numbers numbers) throws BadRecordException {
    Cell goal = hasGoalInPercent ? order.cell(Field.GOAL) : null;
    if (goal == null) {
      return false;
    }
    double number =
        goal.read(
            value ->
                numbers.read(
                    value, goal.column().heading().unit(), RejectionReason.BAD_ADVERTISER));
    double percent = goal.unit().isPercent() ? 100 * number : number;
    if (percent < 100) {
      throw goal.fault(
          "is a share of the traffic for this line item type, and admatch supports only a share of 100%; book it as Standard or Bulk, with a goal in impressions");
    }
    return percent == 100;
  }
}

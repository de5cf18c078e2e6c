package io.admatch.formats.internal.mapping;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Unit;
import io.admatch.formats.internal.values.Vocabulary.Field;
import io.admatch.formats.internal.values.Vocabulary.Word;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How many impressions an order pays for, as read from the goal columns of its row.
 *
 * @param capacity the limit for one period; {@link Advertiser#MAX_CAPACITY} means no limit
 * @param flightCapacity the goal for the whole flight, or 0 if there is none
 */
record OrderCapacity(int capacity, long flightCapacity) {
  static final OrderCapacity UNLIMITED = new OrderCapacity(Advertiser.MAX_CAPACITY, 0);

  private static final List<Field> LIMITS = List.of(Field.CAPACITY, Field.FLIGHT_CAPACITY);
  private static final List<Field> LIMITS_AND_GOAL =
      List.of(Field.CAPACITY, Field.FLIGHT_CAPACITY, Field.GOAL);
  private static final String IN_IMPRESSIONS = "; give the goal as the full number of impressions";

  static OrderCapacity of(
      OrderRow order, Rate rate, Numbers counts, boolean hasBothDates, Promise promise)
      throws BadRecordException {
    boolean takesAll = promise.takesAllMatches(order, counts);
    List<Field> goalFields = takesAll ? LIMITS : LIMITS_AND_GOAL;
    boolean needsNoGoal = takesAll || promise.reservation() != null;
    Map<Field, Cell> ownNamedGoals = new EnumMap<>(Field.class);
    for (Field field : LIMITS) {
      Cell cell = order.cell(field);
      if (cell != null && cell.column().hasOwnName()) {
        ownNamedGoals.put(field, cell);
      }
    }
    try {
      return of(
          order, goals(order, goalFields, rate, hasBothDates), counts, hasBothDates, needsNoGoal);
    } catch (BadRecordException fault) {
      if (ownNamedGoals.isEmpty()) {
        throw fault;
      }
      // If the columns capacity and flight_capacity are valid alone, the error is in another goal
      // column. That error refuses a file, but on the topic it only gets a warning.
      OrderCapacity fromOwnNames = of(order, ownNamedGoals, counts, hasBothDates, needsNoGoal);
      order.findings().refuseOrWarn(order.id(), fault);
      return fromOwnNames;
    }
  }

  private static OrderCapacity of(
      OrderRow order,
      Map<Field, Cell> cells,
      Numbers counts,
      boolean hasBothDates,
      boolean needsNoGoal)
      throws BadRecordException {
    Cell lifetime = cells.get(Field.FLIGHT_CAPACITY);
    long flightCapacity = count(lifetime, counts, Advertiser.MAX_FLIGHT_CAPACITY);
    if (lifetime != null && !hasBothDates) {
      FieldPath path = lifetime.column().path();
      throw new BadRecordException(
          RejectionReason.BAD_ADVERTISER, path + " needs both a start and an end", path);
    }
    long capacity = count(cells.get(Field.CAPACITY), counts, Advertiser.MAX_CAPACITY);
    for (Cell budget : order.cells(Field.BUDGET)) {
      if (cells.isEmpty()) {
        throw budget.fault(
            "is a goal in money, clicks or per cent, which cannot be kept to"
                + IN_IMPRESSIONS
                + ", in a column 'Goal'");
      }
      order.warn(budget.column() + " is not kept to; only the goal in impressions is.");
    }
    if (capacity > 0) {
      return new OrderCapacity((int) capacity, flightCapacity);
    }
    if (flightCapacity > 0
        || needsNoGoal
        || order.saysNoLimit(Field.CAPACITY)
        || order.saysNoLimit(Field.GOAL)
        || order.saysNoLimit(Field.FLIGHT_CAPACITY)) {
      return new OrderCapacity(Advertiser.MAX_CAPACITY, flightCapacity);
    }
    order.warn("Capacity fell back to 1 where a row has no goal.");
    return new OrderCapacity(1, 0);
  }

  /**
   * Finds the row's goal cells and keys each by its span: {@code CAPACITY} for a period, or {@code
   * FLIGHT_CAPACITY} for the flight.
   *
   * <p>A column's name settles the span if it can ("Daily goal"), and otherwise the goal type does.
   * With neither, a plain "Goal" is for the flight if the row has both dates.
   */
  private static Map<Field, Cell> goals(
      OrderRow order, List<Field> fields, Rate rate, boolean hasBothDates)
      throws BadRecordException {
    Map<Field, Cell> goals = new EnumMap<>(Field.class);
    for (Field field : fields) {
      Cell cell = order.cell(field);
      if (cell == null) {
        continue;
      }
      boolean namesItsSpan = field != Field.GOAL && cell.column().meaning() == field;
      Field statedSpan = statedSpanOf(order, cell);
      if (namesItsSpan
          && statedSpan != null
          && statedSpan != field
          && !order.isFilled(statedSpan)
          && !order.isFilled(Field.GOAL)) {
        order.warn(
            "The goal's type does not fit " + cell.column() + ", which is read as its name says.");
      }
      Field span =
          statedSpan != null && !namesItsSpan
              ? statedSpan
              : field != Field.GOAL ? field : hasBothDates ? Field.FLIGHT_CAPACITY : Field.CAPACITY;
      boolean isOverruled =
          field == Field.GOAL
              && statedSpan == null
              && order.columns().has(span)
              && order.columns().of(span).get(0).hasOwnName();
      if (isOverruled || goals.putIfAbsent(span, cell) != null) {
        order.warn(cell.column() + " is not used, since another column is the " + span + ".");
      } else if (span == Field.CAPACITY
          && (namesItsSpan ? !cell.column().hasOwnName() : statedSpan != null)) {
        order.findings().noteDailyGoal(cell.column());
      } else {
        order.noteUse(
            cell,
            span == Field.FLIGHT_CAPACITY && field == Field.GOAL && statedSpan == null
                ? "flight_capacity in rows with both dates"
                : span);
      }
      if (cell.column().meaning() == Field.BUDGET) {
        order.warn(
            cell.column() + " is counted in impressions, and not in money, clicks or per cent.");
      }
      if (field == Field.GOAL && !isOverruled) {
        warnIfInDoubt(order, cell.column(), rate, statedSpan == null && !hasBothDates);
      }
    }
    return goals;
  }

  private static void warnIfInDoubt(OrderRow order, Column goal, Rate rate, boolean lacksSpan) {
    if (lacksSpan && rate.cpm() > 0) {
      order.warn(
          goal
              + " counts afresh in every period where a row lacks a start or an end. Give both dates if it is for the whole flight, or a 'Goal type' of Daily if not.");
    }
    if (rate.cpm() == 0
        && rate.perClick() > 0
        && !goal.heading().letters().matches(".*(goal|impressions).*")
        && !order.columns().has(Field.GOAL_TYPE)) {
      order.warn(
          goal
              + " counts impressions, also for an order that pays by the click. A number of clicks cannot be kept to.");
    }
  }

  /**
   * Returns the span that the goal type or the heading's remark states: {@code CAPACITY} for daily,
   * {@code FLIGHT_CAPACITY} for lifetime, or null for neither.
   */
  private static @Nullable Field statedSpanOf(OrderRow order, Cell goal) throws BadRecordException {
    List<Cell> types = order.cells(Field.GOAL_TYPE);
    List<String> words =
        new ArrayList<>(
            goal.column().meaning() == null ? List.of() : goal.column().heading().remarks());
    types.forEach(type -> words.addAll(Heading.wordsOf(type.value().toString())));
    for (String word : words) {
      if (Stream.of(Word.DAILY, Word.LIFETIME, Word.IMPRESSIONS)
          .noneMatch(known -> known.is(word))) {
        throw goal.fault(
            "is a goal of the kind "
                + Texts.quote(word)
                + ", which cannot be kept to"
                + IN_IMPRESSIONS
                + ", daily or lifetime");
      }
    }
    boolean daily = words.stream().anyMatch(Word.DAILY::is);
    boolean lifetime = words.stream().anyMatch(Word.LIFETIME::is);
    if (daily && lifetime) {
      throw goal.fault("is called both daily and lifetime");
    }
    return daily ? Field.CAPACITY : lifetime ? Field.FLIGHT_CAPACITY : null;
  }

  /** Reads a goal as a whole number of impressions, or returns 0 if there is no cell. */
  private static long count(@Nullable Cell cell, Numbers counts, long largest)
      throws BadRecordException {
    if (cell == null) {
      return 0;
    }
    if (!cell.unit().equals(Unit.NONE)) {
      throw cell.fault(
          "is a goal in "
              + (cell.unit().isPercent() ? "per cent" : "money")
              + ", which cannot be kept to"
              + IN_IMPRESSIONS
              + (cell.unit().isPercent()
                  ? ", or add --line-item-types for a sponsorship of 100%"
                  : ""));
    }
    double number = cell.read(value -> counts.read(value, RejectionReason.BAD_ADVERTISER));
    if (!(number >= 1 && number <= largest) || number != Math.rint(number)) {
      throw cell.fault(
          "must be a positive whole number, up to 1e"
              + (Long.toString(largest).length() - 1)
              + "; a goal counts impressions");
    }
    return (long) number;
  }
}

package io.admatch.formats.internal.roster;

import static java.util.stream.Collectors.joining;

import io.admatch.core.Advertiser;
import io.admatch.core.Reservation;
import io.admatch.core.internal.targeting.Targeting;
import io.admatch.formats.internal.events.Contract;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.mapping.Fields;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.rows.Row;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.text.Texts;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Times;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a row into a valid advertiser, or says what is wrong with it. */
public final class ContractMapper {
  private static final Fault FAULT = Fault.BAD_ADVERTISER;
  private static final Set<String> YES = Set.of("true", "yes", "y", "1");
  private static final Set<String> NO = Set.of("false", "no", "n", "0");

  private final RosterColumns columns;
  private final @Nullable String defaultSegment;
  private final Numbers numbers;
  private final Numbers counts;
  private final Times times;
  private final Times isoTimes;

  /** How each column with another name was used, by field. */
  private final Map<String, Set<String>> uses = new LinkedHashMap<>();

  private long withoutCapacity;
  private long withoutPrice;

  public ContractMapper(RosterColumns columns, Mapping mapping, Numbers numbers) {
    this.columns = columns;
    this.defaultSegment = mapping.segment();
    this.numbers = numbers;
    // A capacity of 2.000 may well mean 2000, whatever the values beside it look like.
    this.counts = mapping.decimal() == null ? Numbers.UNSETTLED : numbers;
    this.times = mapping.times();
    this.isoTimes =
        Times.LOCAL.equals(mapping.timeFormat()) ? times : new Times("iso", mapping.zone());
  }

  public Contract map(Row row) throws BadRecordException {
    return map(row, UnaryOperator.identity());
  }

  /**
   * Maps a row whose source writes times in a way of its own.
   *
   * @param asTime turns the start and the end into what they stand for
   */
  public Contract map(Row row, UnaryOperator<Object> asTime) throws BadRecordException {
    FieldPath segment = columns.path("segment");
    String segmentName =
        defaultSegment != null && row.get(segment) == null
            ? defaultSegment
            : Fields.required(row, segment, FAULT, value -> Fields.name(value, FAULT));
    String id =
        Fields.required(row, columns.path("advertiser"), FAULT, value -> Fields.name(value, FAULT));
    note("advertiser", "advertiser");
    Reservation reservation =
        isBlank(row, "reservation")
            ? null
            : Fields.required(row, columns.path("reservation"), FAULT, ContractMapper::reservation);
    double cpm = contractCpm(row);
    double perClick =
        cpm > 0 || reservation != null
            ? optional(row, "valuePerClick", 0.0, this::rate)
            : Fields.required(row, columns.path("valuePerClick"), FAULT, this::positiveRate);
    note("valuePerClick", "value_per_click");
    long start = optional(row, "start", Long.MIN_VALUE, value -> start(asTime.apply(value)));
    long end = optional(row, "end", Long.MAX_VALUE, value -> end(asTime.apply(value)));
    if (end <= start) {
      throw fault("end", "is not after " + columns.path("start"));
    }
    boolean dated = start != Long.MIN_VALUE && end != Long.MAX_VALUE;
    long flight = count(row, "flightCapacity", dated, Advertiser.MAX_FLIGHT_CAPACITY);
    if (flight > 0 && !dated) {
      throw fault("flightCapacity", "needs both a start and an end");
    }
    long capacity = count(row, "capacity", !dated, Advertiser.MAX_CAPACITY);
    boolean unlimited = flight > 0 || reservation != null;
    withoutCapacity += capacity == 0 && !unlimited ? 1 : 0;
    capacity = capacity > 0 ? capacity : unlimited ? Advertiser.MAX_CAPACITY : 1;
    if (reservation == Reservation.EVEN && flight == 0 && capacity == Advertiser.MAX_CAPACITY) {
      throw fault(
          "reservation", "is even, which needs a goal: a flight_capacity, or a capacity below 1e9");
    }
    withoutPrice +=
        reservation != null && isBlank(row, "valuePerClick") && isBlank(row, "contractCpm") ? 1 : 0;
    boolean paused = optional(row, "paused", false, ContractMapper::flag);
    note("paused", "paused");
    return new Contract(
        segmentName,
        new Advertiser(
            id,
            perClick,
            (int) capacity,
            start,
            end,
            paused,
            optional(row, "requiredTags", "", ContractMapper::requiredTags),
            cpm,
            flight,
            reservation,
            optional(row, "reservationRank", 0, this::rank)));
  }

  private boolean isBlank(Row row, String field) throws BadRecordException {
    return optional(row, field, true, value -> false);
  }

  private <T> T optional(Row row, String field, T otherwise, Fields.Reader<T> reader)
      throws BadRecordException {
    return Fields.optional(row, columns.path(field), otherwise, reader);
  }

  private BadRecordException fault(String field, String what) {
    return new BadRecordException(FAULT, columns.path(field) + " " + what, columns.path(field));
  }

  /** A bare CPM beside a price per click is a figure from a report, and no term of the contract. */
  private double contractCpm(Row row) throws BadRecordException {
    if (columns.otherName("contractCpm") != null
        && optional(row, "valuePerClick", 0.0, value -> numbers.read(value, FAULT)) != 0) {
      return 0;
    }
    note("contractCpm", "contract_cpm where there is no price per click");
    return optional(row, "contractCpm", 0.0, this::rate);
  }

  /** Returns 0 for none. */
  private long count(Row row, String field, boolean takesGoal, long largest)
      throws BadRecordException {
    boolean fromGoal = takesGoal && !columns.has(field) && columns.has(RosterColumns.GOAL);
    if (fromGoal) {
      note(
          RosterColumns.GOAL,
          field.equals("capacity") ? "capacity" : "flight_capacity in rows with both dates");
    }
    return optional(
        row,
        fromGoal ? RosterColumns.GOAL : field,
        0L,
        value -> {
          double number = counts.read(value, FAULT);
          if (!(number >= 1 && number <= largest) || number != Math.rint(number)) {
            throw new BadRecordException(
                FAULT,
                Texts.quote(value)
                    + " must be a positive whole number, up to 1e"
                    + (Long.toString(largest).length() - 1));
          }
          return (long) number;
        });
  }

  private double rate(Object value) throws BadRecordException {
    return Fields.amount(value, numbers, FAULT);
  }

  private double positiveRate(Object value) throws BadRecordException {
    double number = numbers.read(value, FAULT);
    if (!(number > 0 && number <= Advertiser.MAX_VALUE)) {
      throw new BadRecordException(FAULT, Texts.quote(value) + " must be above 0, up to 1e100");
    }
    return number;
  }

  private long start(Object value) throws BadRecordException {
    note("start", "start");
    return time(value);
  }

  /** In an order, an end date is the flight's last day. */
  private long end(Object value) throws BadRecordException {
    long time = time(value);
    boolean lastDay = columns.otherName("end") != null && times.isDateAlone(value, time);
    note("end", lastDay ? "end, with the day itself included" : "end, which is exclusive");
    return lastDay ? times.nextDay(time) : time;
  }

  /** A time format is usually given for the impressions' sake, so ISO-8601 always works here. */
  private long time(Object value) throws BadRecordException {
    try {
      return isoTimes.read(value);
    } catch (BadRecordException notIso) {
      return times.read(value);
    }
  }

  private static String requiredTags(Object value) throws BadRecordException {
    if (!(value instanceof String text)) {
      throw new BadRecordException(FAULT, "is not text");
    }
    try {
      Targeting.parse(text);
    } catch (IllegalArgumentException e) {
      throw new BadRecordException(FAULT, Texts.quote(text) + ": " + e.getMessage());
    }
    return text;
  }

  private static Reservation reservation(Object value) throws BadRecordException {
    String word = value.toString().strip();
    for (Reservation kind : Reservation.values()) {
      if (kind.name().equalsIgnoreCase(word)) {
        return kind;
      }
    }
    throw new BadRecordException(FAULT, Texts.quote(value) + " must be even, asap or blank");
  }

  private int rank(Object value) throws BadRecordException {
    double number = counts.read(value, FAULT);
    if (number != (int) number) {
      throw new BadRecordException(
          FAULT, Texts.quote(value) + " must be a whole number, such as 0 or 1");
    }
    return (int) number;
  }

  private static boolean flag(Object value) throws BadRecordException {
    String word = value.toString().strip().toLowerCase(Locale.ROOT);
    if (!YES.contains(word) && !NO.contains(word)) {
      throw new BadRecordException(FAULT, Texts.quote(value) + " must be true or false");
    }
    return YES.contains(word);
  }

  private void note(String field, String use) {
    if (columns.otherName(field) != null) {
      uses.computeIfAbsent(field, name -> new LinkedHashSet<>()).add(use);
    }
  }

  /** How the rows so far were read, where that is not as their columns' names say. */
  public List<String> renamings() {
    return uses.entrySet().stream()
        .map(
            use ->
                "%s was read as %s."
                    .formatted(
                        Texts.quote(columns.path(use.getKey())),
                        String.join(", or as ", use.getValue())))
        .toList();
  }

  /** The renamings, and the columns that no row so far had a use for. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>(renamings());
    Set<String> unused = new LinkedHashSet<>(columns.unused());
    Stream.of("contractCpm", RosterColumns.GOAL)
        .filter(field -> !uses.containsKey(field))
        .map(columns::otherName)
        .filter(Objects::nonNull)
        .forEach(unused::add);
    if (!unused.isEmpty()) {
      notes.add("Not used: " + unused.stream().map(Texts::quote).collect(joining(", ")) + ".");
    }
    return notes;
  }

  /** How many rows so far have fallen back to a capacity of 1. */
  public long withoutCapacity() {
    return withoutCapacity;
  }

  /** How many reservations so far have had no price at all, not even 0. */
  public long withoutPrice() {
    return withoutPrice;
  }
}

package io.admatch.formats.internal.mapping;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Contract;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.rows.Row;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.text.Texts;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Times;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a row into a valid advertiser, or says what is wrong with it. */
public final class ContractMapper {
  private static final Fault FAULT = Fault.BAD_ADVERTISER;
  private static final Set<String> YES = Set.of("true", "yes", "y", "1");
  private static final Set<String> NO = Set.of("false", "no", "n", "0");

  private final FieldPath segment = new FieldPath("segment");
  private final FieldPath advertiser;
  private final FieldPath valuePerClick;
  private final FieldPath capacity;
  private final FieldPath start;
  private final FieldPath end;
  private final FieldPath paused;
  private final @Nullable String defaultSegment;
  private final Numbers numbers;
  private final Numbers counts;
  private final Times times;
  private final Times isoTimes;

  public ContractMapper(Mapping mapping, Numbers numbers) {
    this.advertiser = mapping.path("advertiser");
    this.valuePerClick = mapping.path("valuePerClick");
    this.capacity = mapping.path("capacity");
    this.start = mapping.path("start");
    this.end = mapping.path("end");
    this.paused = mapping.path("paused");
    this.defaultSegment = mapping.segment();
    this.numbers = numbers;
    // A capacity of 2.000 may well mean 2000, whatever the values beside it look like.
    this.counts = mapping.decimal() == null ? Numbers.UNSETTLED : numbers;
    this.times = mapping.times();
    this.isoTimes = new Times("iso", mapping.zone());
  }

  public Contract map(Row row) throws BadRecordException {
    String segmentName =
        defaultSegment != null && row.get(segment) == null
            ? defaultSegment
            : Fields.required(row, segment, FAULT, value -> Fields.name(value, FAULT));
    String id = Fields.required(row, advertiser, FAULT, value -> Fields.name(value, FAULT));
    double price = Fields.required(row, valuePerClick, FAULT, this::valuePerClick);
    int slots = Fields.optional(row, capacity, 1, this::capacity);
    long from = Fields.optional(row, start, Long.MIN_VALUE, this::time);
    long until = Fields.optional(row, end, Long.MAX_VALUE, this::time);
    if (until <= from) {
      throw new BadRecordException(FAULT, end + " is not after " + start, end);
    }
    boolean isPaused = Fields.optional(row, paused, false, ContractMapper::flag);
    return new Contract(segmentName, new Advertiser(id, price, slots, from, until, isPaused));
  }

  private double valuePerClick(Object value) throws BadRecordException {
    double number = numbers.read(value, FAULT);
    if (!(number > 0 && number <= Advertiser.MAX_VALUE)) {
      throw new BadRecordException(FAULT, Texts.quote(value) + " must be above 0, up to 1e100");
    }
    return number;
  }

  private int capacity(Object value) throws BadRecordException {
    double number = counts.read(value, FAULT);
    if (!(number >= 1 && number <= Advertiser.MAX_CAPACITY) || number != Math.rint(number)) {
      throw new BadRecordException(
          FAULT, Texts.quote(value) + " must be a positive whole number, up to 1e9");
    }
    return (int) number;
  }

  /** A time format is usually given for the impressions' sake, so ISO-8601 always works here. */
  private long time(Object value) throws BadRecordException {
    try {
      return isoTimes.read(value);
    } catch (BadRecordException notIso) {
      return times.read(value);
    }
  }

  private static boolean flag(Object value) throws BadRecordException {
    String word = value.toString().strip().toLowerCase(Locale.ROOT);
    if (!YES.contains(word) && !NO.contains(word)) {
      throw new BadRecordException(FAULT, Texts.quote(value) + " must be true or false");
    }
    return YES.contains(word);
  }
}

package io.admatch.formats.internal.mapping;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.faults.Limits;
import io.admatch.formats.internal.rows.Row;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.text.Texts;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Times;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a row into a valid impression, or says what is wrong with it. */
public final class ImpressionMapper {
  private final FieldPath id;
  private final List<FieldPath> segmentParts;
  private final FieldPath timestamp;
  private final FieldPath weight;
  private final @Nullable String defaultSegment;
  private final Numbers numbers;
  private final Times times;

  public ImpressionMapper(Mapping mapping, Numbers numbers) {
    this.id = mapping.path("id");
    this.segmentParts = mapping.segmentPaths();
    this.timestamp = mapping.path("timestamp");
    this.weight = mapping.path("weight");
    this.defaultSegment = mapping.segment();
    this.numbers = numbers;
    this.times = mapping.times();
  }

  /**
   * Maps one row.
   *
   * @param givenId the id to use instead of the row's, or null
   * @param givenTime the time to use instead of the row's, or null
   * @param now the clock, which a timestamp may lead by an hour at most
   */
  public Input.Arrival map(Row row, @Nullable String givenId, @Nullable Instant givenTime, long now)
      throws BadRecordException {
    return new Input.Arrival(
        givenId != null
            ? givenId
            : Fields.required(row, id, Fault.BAD_ID, value -> Fields.name(value, Fault.BAD_ID)),
        segment(row),
        givenTime != null
            ? time(givenTime, now)
            : Fields.required(row, timestamp, Fault.BAD_TIMESTAMP, value -> time(value, now)),
        Fields.required(row, weight, Fault.BAD_WEIGHT, this::weight));
  }

  private String segment(Row row) throws BadRecordException {
    if (defaultSegment != null && row.get(segmentParts.get(0)) == null) {
      return defaultSegment;
    }
    String segment = segmentPart(row, 0);
    for (int part = 1; part < segmentParts.size(); part++) {
      segment = Fields.name(segment + "/" + segmentPart(row, part), Fault.BAD_SEGMENT);
    }
    return segment;
  }

  private String segmentPart(Row row, int part) throws BadRecordException {
    return Fields.required(
        row,
        segmentParts.get(part),
        Fault.BAD_SEGMENT,
        value -> Fields.name(value, Fault.BAD_SEGMENT));
  }

  private long time(Object value, long now) throws BadRecordException {
    long millis = times.read(value);
    if (millis > now + Limits.FUTURE_MILLIS) {
      throw new BadRecordException(
          Fault.FUTURE_TIMESTAMP,
          Instant.ofEpochMilli(millis) + " is more than an hour ahead of the clock");
    }
    return millis;
  }

  private double weight(Object value) throws BadRecordException {
    double number = numbers.read(value, Fault.BAD_WEIGHT);
    if (!(number >= 0 && number <= Advertiser.MAX_VALUE)) {
      throw new BadRecordException(
          Fault.BAD_WEIGHT, Texts.quote(value) + " is not from 0 to 1e100");
    }
    // Adding zero turns -0.0 into 0.0.
    return number + 0.0;
  }
}

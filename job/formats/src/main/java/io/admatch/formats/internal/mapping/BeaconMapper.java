package io.admatch.formats.internal.mapping;

import io.admatch.core.Beacon;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.Row;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.Times;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns a row into a valid beacon, or says what is wrong with it. The paths of {@code --field} may
 * have been meant for the impressions or the roster, so a row that lacks one is read by the field's
 * own name.
 */
public final class BeaconMapper {
  private final Mapping.Beacons which;
  private final Field kind;
  private final Field id;
  private final Field timestamp;
  private final Field advertiser;
  private final SegmentReader mappedSegment;
  private final SegmentReader ownSegment;
  private final Times times;
  private final Times timesByShape;

  private record Field(FieldPath mapped, FieldPath own) {
    Field(Mapping mapping, String name) {
      this(mapping.path(name), new FieldPath(name));
    }

    FieldPath in(Row row) throws BadRecordException {
      return row.get(mapped) == null && row.get(own) != null ? own : mapped;
    }
  }

  /** Takes the source's column names, or an empty list if they are not known. */
  public BeaconMapper(Mapping given, List<String> columns) {
    Mapping mapping = given.forBeacons();
    which = mapping.beacons();
    kind = new Field(mapping, "beacon");
    id = new Field(mapping, "id");
    timestamp = new Field(mapping, "timestamp");
    advertiser = new Field(mapping, "advertiser");
    mappedSegment = new SegmentReader(mapping);
    ownSegment = new SegmentReader(mapping.withFields(Map.of()));
    times = mapping.forTimesIn(timestamp.mapped().nameAmong(columns)).times();
    timesByShape = mapping.withTimeFormat(null).times();
  }

  public boolean isBeacon(Row row) throws BadRecordException {
    if (which != Mapping.Beacons.AMONG_IMPRESSIONS) {
      return which == Mapping.Beacons.ALL;
    }
    Object value = row.get(kind.in(row));
    return value != null && !Fields.isNothing(value);
  }

  /**
   * Maps one row.
   *
   * @param otherTime the time to use if the row has none, or null
   * @param now the clock, which a timestamp may lead by an hour at most
   */
  public Input.Beacon map(Row row, @Nullable Instant otherTime, long now)
      throws BadRecordException {
    Beacon.Kind what =
        Fields.required(row, kind.in(row), RejectionReason.BAD_BEACON, BeaconMapper::kindOf);
    String impression =
        Fields.required(
            row,
            id.in(row),
            RejectionReason.BAD_ID,
            value -> Fields.name(value, RejectionReason.BAD_ID));
    String segment =
        (!mappedSegment.isIn(row) && ownSegment.isIn(row) ? ownSegment : mappedSegment).read(row);
    FieldPath time = timestamp.in(row);
    // The format of --time-format is for the field that --field names.
    Times format = time.toString().equals(timestamp.mapped().toString()) ? times : timesByShape;
    long millis =
        otherTime != null && row.get(time) == null
            ? Fields.time(otherTime, format, now)
            : Fields.required(
                row, time, RejectionReason.BAD_TIMESTAMP, value -> Fields.time(value, format, now));
    Object named = row.get(advertiser.in(row));
    String order =
        named == null || Fields.isNothing(named)
            ? null
            : Fields.read(
                named,
                advertiser.in(row),
                value -> Fields.name(value, RejectionReason.BAD_ADVERTISER));
    return new Input.Beacon(segment, new Beacon(what, impression, millis, order));
  }

  private static Beacon.Kind kindOf(Object value) throws BadRecordException {
    for (Beacon.Kind each : Beacon.Kind.values()) {
      if (each.name().equalsIgnoreCase(value.toString().strip())) {
        return each;
      }
    }
    throw new BadRecordException(
        RejectionReason.BAD_BEACON, Texts.quote(value) + " is not SHOWN or CLICK");
  }
}

package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.FieldPath;
import io.admatch.formats.internal.values.Heading;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Times;
import io.admatch.formats.internal.values.Vocabulary;
import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings for reading records: where each field is, and how times and numbers are
 * written.
 *
 * @param fields the path from {@code --field} for each remapped field, by the field's name in the
 *     Avro schemas
 * @param timeFormat a format that {@link Times} accepts, or null to go by each value's shape
 * @param decimal the decimal mark, or null to infer it from the file
 * @param keepsLocations whether every impression carries its location in the file or topic
 */
public record Mapping(
    Map<String, String> fields,
    Defaults defaults,
    @Nullable String timeFormat,
    Numbers.@Nullable Mark decimal,
    ZoneId zone,
    boolean keepsLocations,
    Beacons beacons,
    RosterOptions rosterOptions)
    implements Serializable {
  public static final Mapping DEFAULT =
      new Mapping(Map.of(), new Defaults(null, null, null), null, null, ZoneOffset.UTC, false);

  /** A mapping that reads no beacons. */
  public Mapping(
      Map<String, String> fields,
      Defaults defaults,
      @Nullable String timeFormat,
      Numbers.@Nullable Mark decimal,
      ZoneId zone,
      boolean keepsLocations) {
    this(
        fields,
        defaults,
        timeFormat,
        decimal,
        zone,
        keepsLocations,
        Beacons.NONE,
        new RosterOptions(List.of(), false));
  }

  /**
   * The values of {@code --ignore-column} and {@code --line-item-types}, which only a roster uses.
   */
  public record RosterOptions(List<String> ignoredColumns, boolean readsLineItemTypes)
      implements Serializable {}

  /** Which rows are beacons. */
  public enum Beacons {
    NONE,
    /** Those whose {@code beacon} field is not blank. */
    AMONG_IMPRESSIONS,
    ALL
  }

  /** The path that takes an id or a time from the Kafka record's metadata instead of its value. */
  public static final String KAFKA_RECORD = "@record";

  /** An impression's basic fields, in the order of the columns of a file without a header. */
  public static final List<String> BASIC_FIELDS = List.of("id", "segment", "timestamp", "weight");

  public static final List<String> IMPRESSION_FIELDS =
      List.of("id", "segment", "timestamp", "weight", "exchangeCpm", "tags", "candidateWeights");
  public static final List<String> BEACON_FIELDS =
      List.of("beacon", "id", "segment", "timestamp", "advertiser");

  /** The names by which {@code --field} maps a field of the beacons alone. */
  public static final List<String> BEACON_ONLY_FIELDS =
      List.of("beaconId", "beaconSegment", "beaconTimestamp", "beaconAdvertiser");

  public static final List<String> ADVERTISER_FIELDS =
      Stream.of(Vocabulary.Field.values()).map(Vocabulary.Field::key).toList();

  private static final Pattern PARTS = Pattern.compile("[+,]");

  /**
   * The values of {@code --segment}, {@code --weight} and {@code --exchange-cpm}, for input that
   * lacks those fields.
   */
  public record Defaults(
      @Nullable String segment, @Nullable Double weight, @Nullable Double exchangeCpm)
      implements Serializable {}

  /** The segment of records that name none. */
  public @Nullable String segment() {
    return defaults.segment();
  }

  /** Whether records are read as admatch writes them, with no path or time format of the user's. */
  public boolean readsOwnFields() {
    return fields.isEmpty() && timeFormat == null;
  }

  public boolean isRemapped(String field) {
    return fields.containsKey(field) && !isIgnored(field);
  }

  /**
   * Whether the user has turned a roster's field off with an empty path, as in {@code --field
   * status=}.
   */
  public boolean isIgnored(String field) {
    return "".equals(fields.get(field));
  }

  public FieldPath path(String field) {
    return new FieldPath(fields.getOrDefault(field, field));
  }

  /** The fields whose values, joined by slashes, make up the segment. */
  public List<FieldPath> segmentPaths() {
    return parts("segment");
  }

  /**
   * The fields that each give one tag, as in {@code --field tags=slot+region}. The list is empty if
   * one field holds all the tags.
   */
  public List<FieldPath> tagPaths() {
    return path("tags").toString().contains("+") ? parts("tags") : List.of();
  }

  /** All the paths that a field is read from. */
  public List<FieldPath> pathsOf(String field) {
    return field.equals("segment") || (field.equals("tags") && !tagPaths().isEmpty())
        ? parts(field)
        : List.of(path(field));
  }

  private List<FieldPath> parts(String field) {
    return PARTS
        .splitAsStream(fields.getOrDefault(field, field))
        .filter(part -> !part.isBlank())
        .map(part -> new FieldPath(part.strip()))
        .toList();
  }

  /** This mapping, with a path for a field that the user has not remapped. */
  public Mapping withDefault(String field, String path) {
    Map<String, String> extended = new HashMap<>(fields);
    extended.putIfAbsent(field, path);
    return withFields(extended);
  }

  /** This mapping as beacons use it: {@code beacon_id} takes the place of {@code id}, and so on. */
  public Mapping forBeacons() {
    Map<String, String> own = new HashMap<>(fields);
    // The number of a column for the advertiser is that of the roster's column.
    if (path("advertiser").column() > 0) {
      own.remove("advertiser");
    }
    for (String field : BEACON_ONLY_FIELDS) {
      if (fields.containsKey(field)) {
        own.put(field.substring("beacon".length()).toLowerCase(Locale.ROOT), fields.get(field));
      }
    }
    return withFields(own);
  }

  public Mapping withFields(Map<String, String> others) {
    return new Mapping(
        others, defaults, timeFormat, decimal, zone, keepsLocations, beacons, rosterOptions);
  }

  public Mapping withTimeFormat(@Nullable String format) {
    return new Mapping(
        fields, defaults, format, decimal, zone, keepsLocations, beacons, rosterOptions);
  }

  public Mapping withZone(ZoneId other) {
    return new Mapping(
        fields, defaults, timeFormat, decimal, other, keepsLocations, beacons, rosterOptions);
  }

  public Mapping withLocations(boolean kept) {
    return new Mapping(fields, defaults, timeFormat, decimal, zone, kept, beacons, rosterOptions);
  }

  public Mapping withBeacons(Beacons which) {
    return new Mapping(
        fields, defaults, timeFormat, decimal, zone, keepsLocations, which, rosterOptions);
  }

  /**
   * Whether an impression must carry its location, because a later step may still reject it as a
   * duplicate or for having too many tags.
   */
  public boolean needsLocation(Input.Impression impression) {
    return keepsLocations || impression.hasTooManyTags();
  }

  public Times times() {
    return new Times(timeFormat, zone);
  }

  /** This mapping for the times of one column, whose name may give their zone. */
  public Mapping forTimesIn(String column) {
    ZoneOffset named = Heading.zoneIn(column);
    return named == null ? this : withZone(named);
  }

  /** How to read numbers where there is no file to learn from. */
  public Numbers numbers() {
    return Numbers.infer(decimal, List.of(), false);
  }
}

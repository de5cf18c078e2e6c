package io.admatch.formats.internal.mapping;

import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.values.Numbers;
import io.admatch.formats.internal.values.Times;
import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How the user's fields become admatch's.
 *
 * @param fields each remapped field, by its name in the Avro schemas, and the path it is read from
 * @param segment the segment of records that name none
 * @param timeFormat a unit or a pattern; null to go by each value's shape
 * @param decimal the decimal mark; null to go by the file
 */
public record Mapping(
    Map<String, String> fields,
    @Nullable String segment,
    @Nullable String timeFormat,
    Numbers.@Nullable Mark decimal,
    ZoneId zone)
    implements Serializable {

  public static final Mapping DEFAULT = new Mapping(Map.of(), null, null, null, ZoneOffset.UTC);

  /** The path that takes an id or a time from the Kafka record instead of its value. */
  public static final String KAFKA_RECORD = "@record";

  public static final List<String> IMPRESSION_FIELDS =
      List.of("id", "segment", "timestamp", "weight");
  public static final List<String> ADVERTISER_FIELDS =
      List.of("advertiser", "valuePerClick", "capacity", "start", "end", "paused");

  private static final Pattern SEGMENT_PARTS = Pattern.compile("[+,]");

  public boolean isRemapped(String field) {
    return fields.containsKey(field);
  }

  public FieldPath path(String field) {
    return new FieldPath(fields.getOrDefault(field, field));
  }

  /** The fields whose values, joined by slashes, make up the segment. */
  public List<FieldPath> segmentPaths() {
    return SEGMENT_PARTS
        .splitAsStream(fields.getOrDefault("segment", "segment"))
        .map(part -> new FieldPath(part.strip()))
        .toList();
  }

  /** This mapping, with a path for a field that the user has not remapped. */
  public Mapping withDefault(String field, String path) {
    Map<String, String> extended = new HashMap<>(fields);
    extended.putIfAbsent(field, path);
    return new Mapping(extended, segment, timeFormat, decimal, zone);
  }

  public Times times() {
    return new Times(timeFormat, zone);
  }

  /** How to read numbers where there is no file to learn from. */
  public Numbers numbers() {
    return Numbers.infer(decimal, List.of(), false);
  }
}

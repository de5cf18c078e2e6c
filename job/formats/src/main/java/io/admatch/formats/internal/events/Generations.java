package io.admatch.formats.internal.events;

import io.admatch.schema.AdvertiserV2;
import io.admatch.schema.AdvertiserV3;
import io.admatch.schema.Beacon;
import io.admatch.schema.Decision;
import io.admatch.schema.Impression;
import io.admatch.schema.ImpressionV2;
import io.admatch.schema.Metrics;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Rejection;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/**
 * Knows the generations of admatch's Avro record types, such as {@code Impression} and {@code
 * ImpressionV2}. A released generation never changes, and a later one only adds fields.
 *
 * <p>The first generation is plain Avro, which names no schema. Later ones use Avro's single-object
 * encoding, whose header is two marker bytes and the schema's fingerprint. No plain record begins
 * with the marker, because it would be a negative length or index there.
 */
public final class Generations {
  public static final int HEADER_BYTES = 10;
  private static final byte[] MARKER = {(byte) 0xC3, 0x01};
  private static final Pattern GENERATION_SUFFIX = Pattern.compile("V\\d+$");

  /** Every schema that a header may name. */
  private static final List<Schema> ALL_SCHEMAS =
      List.of(
          Beacon.getClassSchema(),
          MetricsV4.getClassSchema(),
          MetricsV3.getClassSchema(),
          AdvertiserV3.getClassSchema(),
          ImpressionV2.getClassSchema(),
          AdvertiserV2.getClassSchema(),
          MetricsV2.getClassSchema(),
          Impression.getClassSchema(),
          io.admatch.schema.Advertiser.getClassSchema(),
          Decision.getClassSchema(),
          Metrics.getClassSchema(),
          Rejection.getClassSchema());

  private Generations() {}

  public static boolean isFirst(Schema schema) {
    return !GENERATION_SUFFIX.matcher(schema.getName()).find();
  }

  /**
   * Converts a record to another generation. Fields that the target lacks are dropped, and fields
   * that only the target has get their defaults.
   */
  public static SpecificRecord convert(SpecificRecord record, Schema generation) {
    if (record.getSchema().getName().equals(generation.getName())) {
      return record;
    }
    SpecificData classes = SpecificData.get();
    SpecificRecord converted = (SpecificRecord) classes.newRecord(null, generation);
    for (Schema.Field field : generation.getFields()) {
      Schema.Field given = record.getSchema().getField(field.name());
      Object value = given == null ? classes.getDefaultValue(field) : record.get(given.pos());
      if (value instanceof List<?> rows
          && field.schema().getElementType().getType() == Schema.Type.RECORD) {
        value =
            rows.stream()
                .map(row -> convert((SpecificRecord) row, field.schema().getElementType()))
                .toList();
      }
      converted.put(field.pos(), value);
    }
    return converted;
  }

  /** Whether plain Avro of this schema has a header. A beacon shares its topic with impressions. */
  public static boolean needsHeader(Schema schema) {
    return !isFirst(schema) || schema.equals(Beacon.getClassSchema());
  }

  public static boolean hasHeader(byte[] value) {
    return value.length >= HEADER_BYTES && value[0] == MARKER[0] && value[1] == MARKER[1];
  }

  public static byte[] header(Schema schema) {
    return ByteBuffer.allocate(HEADER_BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(MARKER)
        .putLong(SchemaNormalization.parsingFingerprint64(schema))
        .array();
  }

  /** The schemas of all generations of a record type. */
  public static List<Schema> of(Schema first) {
    return ALL_SCHEMAS.stream()
        .filter(schema -> releasedName(schema).equals(first.getName()))
        .toList();
  }

  private static String releasedName(Schema schema) {
    return GENERATION_SUFFIX.matcher(schema.getName()).replaceFirst("");
  }

  /**
   * Returns the schema to register for a generation: the first generation's schema, under its name,
   * with the later fields added. A registry then sees all generations as compatible versions of one
   * type.
   */
  public static Schema forRegistry(Schema schema) {
    if (isFirst(schema)) {
      return schema;
    }
    Schema first =
        ALL_SCHEMAS.stream()
            .filter(other -> other.getName().equals(releasedName(schema)))
            .findAny()
            .orElseThrow();
    return widened(first, schema);
  }

  /**
   * The name of the file in {@code schemas/registry} that holds {@link #forRegistry} of a schema.
   */
  public static String registryFileOf(Schema schema) {
    return schema.getName().replaceFirst("V(\\d+)$", "-v$1").toLowerCase(Locale.ROOT) + ".avsc";
  }

  private static Schema widened(Schema first, Schema later) {
    if (first.getType() == Schema.Type.ARRAY) {
      return Schema.createArray(widened(first.getElementType(), later.getElementType()));
    }
    if (first.getType() != Schema.Type.RECORD) {
      return first;
    }
    List<Schema.Field> fields = new ArrayList<>();
    for (Schema.Field field : later.getFields()) {
      Schema.Field released = first.getField(field.name());
      fields.add(
          released == null
              ? new Schema.Field(field, field.schema())
              : new Schema.Field(released, widened(released.schema(), field.schema())));
    }
    return Schema.createRecord(
        first.getName(), first.getDoc(), first.getNamespace(), false, fields);
  }
}

package io.admatch.formats.internal.encoding;

import io.admatch.schema.AdvertiserV2;
import io.admatch.schema.Decision;
import io.admatch.schema.Impression;
import io.admatch.schema.ImpressionV2;
import io.admatch.schema.Metrics;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.Rejection;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/**
 * The two generations of record types. The first is plain Avro, which names no writer schema and so
 * can never change. The second is in Avro's single-object encoding, whose first two bytes would be
 * a negative length or index in any record of the first.
 */
public final class Generations {
  public static final int HEADER_BYTES = 10;

  private static final byte[] MARKER = {(byte) 0xC3, 0x01};

  /**
   * Every schema that was ever written with a header. One that gains a field leaves a copy here.
   */
  private static final List<Schema> WRITTEN =
      List.of(
          ImpressionV2.getClassSchema(),
          AdvertiserV2.getClassSchema(),
          MetricsV2.getClassSchema(),
          Impression.getClassSchema(),
          io.admatch.schema.Advertiser.getClassSchema(),
          Decision.getClassSchema(),
          Metrics.getClassSchema(),
          Rejection.getClassSchema());

  private Generations() {}

  public static boolean isSecond(Schema schema) {
    return schema.getName().endsWith("V2");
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

  /** The schemas of both generations of a record type. */
  public static List<Schema> of(Schema first) {
    return WRITTEN.stream().filter(schema -> releasedName(schema).equals(first.getName())).toList();
  }

  private static String releasedName(Schema schema) {
    return schema.getName().replaceFirst("V2$", "");
  }

  /** A schema as a registry gets it: under its released name, and with only fields added. */
  public static Schema forRegistry(Schema schema) {
    if (!isSecond(schema)) {
      return schema;
    }
    Schema first =
        WRITTEN.stream()
            .filter(other -> other.getName().equals(releasedName(schema)))
            .findAny()
            .orElseThrow();
    return widened(first, schema);
  }

  private static Schema widened(Schema first, Schema second) {
    if (first.getType() == Schema.Type.ARRAY) {
      return Schema.createArray(widened(first.getElementType(), second.getElementType()));
    }
    if (first.getType() != Schema.Type.RECORD) {
      return first;
    }
    List<Schema.Field> fields = new ArrayList<>();
    for (Schema.Field field : second.getFields()) {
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

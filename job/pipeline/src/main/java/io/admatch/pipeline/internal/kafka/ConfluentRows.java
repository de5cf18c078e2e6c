package io.admatch.pipeline.internal.kafka;

import io.admatch.formats.internal.values.AvroRows;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.JsonSchemaRows;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.TreeRow;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Decodes Confluent's wire format: Avro or JSON, with its schema's id in front of it or in a
 * header. An id is a zero byte and a number, or a one and a GUID.
 */
public final class ConfluentRows implements RowDecoder {
  private static final String KEY_HEADER = "__key_schema_id";
  private static final int NUMBER_BYTES = 5;
  private static final int GUID_BYTES = 17;

  /**
   * How long an unknown id is remembered. This spares the registry a flood of requests for one bad
   * id, yet soon notices a schema that has since been registered.
   */
  private static final long UNKNOWN_NANOS = Duration.ofSeconds(1).toNanos();

  private interface PayloadDecoder {
    TreeRow decode(byte[] bytes, int offset) throws BadRecordException;
  }

  private final SchemaRegistry registry;
  private final boolean appliesJsonSchema;
  private final Map<Object, PayloadDecoder> known = new HashMap<>();
  private final Map<Object, BadRecordException> unknown = new HashMap<>();
  private long unknownSince = System.nanoTime();

  /**
   * Creates a decoder. For impressions, the types of a JSON Schema are not applied, since tags
   * match by the text as it was written.
   */
  ConfluentRows(SchemaRegistry registry, boolean appliesJsonSchema) {
    this.appliesJsonSchema = appliesJsonSchema;
    this.registry = registry;
  }

  static byte[] header(int schemaId) {
    return ByteBuffer.allocate(NUMBER_BYTES).put((byte) 0).putInt(schemaId).array();
  }

  /** Whether bytes that are meant to be plain JSON are in this format instead. */
  static boolean hasWireHeader(byte[] bytes) {
    return bytes.length > NUMBER_BYTES && bytes[0] == 0;
  }

  /** Whether a key that is not empty names a registered schema. */
  public static boolean keyHasSchemaId(ConsumerRecord<byte[], byte[]> record) {
    return record.key()[0] == 0
        || record.key()[0] == 1
        || record.headers().lastHeader(KEY_HEADER) != null;
  }

  @Override
  public TreeRow decode(ConsumerRecord<byte[], byte[]> record, Part part)
      throws BadRecordException {
    byte[] bytes = part.of(record);
    var header = record.headers().lastHeader(part == Part.KEY ? KEY_HEADER : "__value_schema_id");
    boolean inHeader = header != null && header.value() != null;
    Object id = idIn(inHeader ? header.value() : bytes);
    PayloadDecoder payloads = known.get(id);
    return (payloads != null ? payloads : fetch(id, record.topic() + "-" + part))
        .decode(bytes, inHeader ? 0 : id instanceof UUID ? GUID_BYTES : NUMBER_BYTES);
  }

  private static Object idIn(byte[] bytes) throws BadRecordException {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    if (bytes.length >= NUMBER_BYTES && bytes[0] == 0 && buffer.getInt(1) >= 0) {
      return buffer.getInt(1);
    }
    if (bytes.length >= GUID_BYTES && bytes[0] == 1) {
      return new UUID(buffer.getLong(1), buffer.getLong(9));
    }
    throw new BadRecordException(
        RejectionReason.UNDECODABLE, "not in Confluent's wire format: no zero byte and schema id");
  }

  private PayloadDecoder fetch(Object id, String subject) throws BadRecordException {
    if (System.nanoTime() - unknownSince > UNKNOWN_NANOS) {
      unknown.clear();
      unknownSince = System.nanoTime();
    }
    BadRecordException earlier = unknown.get(id);
    if (earlier != null) {
      throw earlier;
    }
    try {
      WriterSchema schema = registry.schema(id, subject);
      PayloadDecoder payloads =
          schema instanceof WriterSchema.Avro avro
              ? new AvroRows(avro.schema())::decodeWhole
              : new JsonSchemaRows(appliesJsonSchema ? ((WriterSchema.Json) schema).text() : "{}")
                  ::decode;
      known.put(id, payloads);
      return payloads;
    } catch (BadRecordException e) {
      unknown.put(id, e);
      throw e;
    }
  }
}

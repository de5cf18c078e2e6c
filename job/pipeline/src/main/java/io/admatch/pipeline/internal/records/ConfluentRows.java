package io.admatch.pipeline.internal.records;

import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.rows.AvroRows;
import io.admatch.formats.internal.rows.TreeRow;
import io.admatch.pipeline.internal.registry.SchemaRegistry;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Decodes Confluent's wire format: a zero byte, a schema id, and Avro in that schema. */
final class ConfluentRows implements RowDecoder {
  private static final int HEADER_BYTES = 5;

  /** Spares the registry a flood of one bad id, yet soon notices a schema that has since come. */
  private static final long UNKNOWN_NANOS = Duration.ofSeconds(1).toNanos();

  private final SchemaRegistry registry;
  private final Map<Integer, AvroRows> known = new HashMap<>();
  private final Map<Integer, BadRecordException> unknown = new HashMap<>();
  private long unknownSince = System.nanoTime();

  ConfluentRows(SchemaRegistry registry) {
    this.registry = registry;
  }

  static byte[] header(int schemaId) {
    return ByteBuffer.allocate(HEADER_BYTES).put((byte) 0).putInt(schemaId).array();
  }

  @Override
  public TreeRow decode(byte[] value) throws BadRecordException {
    int id = value.length < HEADER_BYTES || value[0] != 0 ? -1 : ByteBuffer.wrap(value).getInt(1);
    if (id < 0) {
      throw new BadRecordException(
          Fault.UNDECODABLE, "not in Confluent's wire format: no zero byte and schema id");
    }
    AvroRows rows = known.get(id);
    return (rows != null ? rows : fetch(id)).decodeWhole(value, HEADER_BYTES);
  }

  private AvroRows fetch(int id) throws BadRecordException {
    if (System.nanoTime() - unknownSince > UNKNOWN_NANOS) {
      unknown.clear();
      unknownSince = System.nanoTime();
    }
    BadRecordException earlier = unknown.get(id);
    if (earlier != null) {
      throw earlier;
    }
    try {
      AvroRows rows = new AvroRows(registry.schema(id));
      known.put(id, rows);
      return rows;
    } catch (BadRecordException e) {
      unknown.put(id, e);
      throw e;
    }
  }
}

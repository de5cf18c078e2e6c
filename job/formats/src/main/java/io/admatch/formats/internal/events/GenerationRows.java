package io.admatch.formats.internal.events;

import io.admatch.formats.internal.values.AvroRows;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.TreeRow;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;

/**
 * Decodes Avro records of one of admatch's own types, in any generation. A record's header names
 * its generation, and a record without a header is of the first.
 */
public final class GenerationRows {
  private final AvroRows first;
  private final Map<ByteBuffer, AvroRows> byHeader = new HashMap<>();

  public GenerationRows(Schema first) {
    this(first, Generations.of(first));
  }

  GenerationRows(Schema first, List<Schema> generations) {
    this.first = new AvroRows(first);
    generations.forEach(
        schema -> byHeader.put(ByteBuffer.wrap(Generations.header(schema)), new AvroRows(schema)));
  }

  public TreeRow decode(byte[] value) throws BadRecordException {
    if (!Generations.hasHeader(value)) {
      return first.decodeWhole(value, 0);
    }
    AvroRows rows = byHeader.get(ByteBuffer.wrap(value, 0, Generations.HEADER_BYTES));
    if (rows == null) {
      throw new BadRecordException(
          RejectionReason.UNKNOWN_SCHEMA,
          "its header names a schema of another record type or of a later release: "
              + HexFormat.of().formatHex(value, 2, Generations.HEADER_BYTES));
    }
    return rows.decodeWhole(value, Generations.HEADER_BYTES);
  }
}

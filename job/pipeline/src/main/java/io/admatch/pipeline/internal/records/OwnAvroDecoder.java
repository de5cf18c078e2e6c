package io.admatch.pipeline.internal.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.rows.Row;
import io.admatch.formats.internal.text.FieldPath;
import java.io.EOFException;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A short cut for admatch's own schema, which skips Avro's general reader. Whatever it cannot read
 * takes the long way, which names the fault. The validation is the same on both.
 */
final class OwnAvroDecoder extends ImpressionDecoder {
  private BinaryDecoder in = DecoderFactory.get().binaryDecoder(new byte[0], null);

  OwnAvroDecoder(RowDecoder general, Mapping mapping) {
    super(general, mapping);
  }

  @Override
  List<Input> read(ConsumerRecord<byte[], byte[]> record) throws BadRecordException {
    Row row = quickly(valueOf(record));
    return row == null ? super.read(record) : List.of(map(row, record));
  }

  private @Nullable Row quickly(byte[] value) {
    in = DecoderFactory.get().binaryDecoder(value, in);
    try {
      Row row =
          new OwnRow(
              text(value), text(value), Instant.ofEpochMilli(in.readLong()), in.readDouble());
      return in.inputStream().available() == 0 ? row : null;
    } catch (IOException | AvroRuntimeException malformed) {
      return null;
    }
  }

  private String text(byte[] value) throws IOException {
    long length = in.readLong();
    int left = in.inputStream().available();
    if (length < 0 || length > left) {
      throw new EOFException();
    }
    in.skipFixed((int) length);
    return new String(value, value.length - left, (int) length, UTF_8);
  }

  private record OwnRow(String id, String segment, Instant timestamp, double weight)
      implements Row {
    @Override
    public @Nullable Object get(FieldPath path) {
      return switch (path.toString()) {
        case "id" -> id;
        case "segment" -> segment;
        case "timestamp" -> timestamp;
        case "weight" -> weight;
        default -> null;
      };
    }
  }
}

package io.admatch.formats.internal.events;

import io.admatch.schema.Decision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;

/**
 * Writes records of one schema in Avro's binary encoding. Each begins with a fixed prefix, which
 * may be a generation's header, a registry's schema id, or empty.
 */
public final class AvroEvents {
  private final byte[] prefix;
  private final DatumWriter<Object> writer;
  private final DecisionWriter decisions;
  private final ByteSink buffer = new ByteSink();
  private final BinaryEncoder out = EncoderFactory.get().binaryEncoder(buffer, null);

  public AvroEvents(Schema schema, byte[] prefix) {
    this.prefix = prefix.clone();
    this.decisions = new DecisionWriter(prefix);
    // A generated class's SpecificData has the conversions for timestamps. Decision's is borrowed,
    // because the schema may be a registry's, which has no class of its own.
    this.writer = new SpecificDatumWriter<>(schema, new Decision().getSpecificData());
  }

  /**
   * Returns a decoder for Avro records that this release wrote, with or without a single-object
   * header. It checks no limits, so it must not be given untrusted bytes.
   */
  public static <T> Function<byte[], T> decoder(Class<T> type) {
    DatumReader<T> reader = new SpecificDatumReader<>(type);
    return bytes -> {
      int start = Generations.hasHeader(bytes) ? Generations.HEADER_BYTES : 0;
      try {
        return reader.read(
            null, DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  public byte[] encode(SpecificRecord event) {
    if (event instanceof Decision decision) {
      return decisions.encode(decision);
    }
    try {
      buffer.reset();
      out.writeFixed(prefix);
      writer.write(event, out);
      out.flush();
      return buffer.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package io.admatch.pipeline.internal.records;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.encoding.AvroEvents;
import io.admatch.formats.internal.encoding.JsonEvents;
import io.admatch.formats.internal.faults.UnusableInputException;
import io.admatch.formats.internal.rows.AvroRows;
import io.admatch.formats.internal.rows.JsonRows;
import io.admatch.pipeline.internal.registry.SchemaRegistry;
import java.io.Serializable;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * How the values of a topic are encoded.
 *
 * @param registry needed for {@link Kind#CONFLUENT}
 */
public record TopicFormat(Kind kind, SchemaRegistry.@Nullable Address registry)
    implements Serializable {

  public static final TopicFormat AVRO = new TopicFormat(Kind.AVRO, null);

  /** The formats, as options name them. */
  public enum Kind {
    AVRO,
    CONFLUENT,
    JSON,
    /** JSON bid requests; for reading impressions only. */
    OPENRTB
  }

  /**
   * Creates a decoder.
   *
   * @param schema the writer schema, which only plain Avro does not bring along
   */
  public RowDecoder decoder(Schema schema) {
    return switch (kind) {
      case AVRO -> {
        AvroRows rows = new AvroRows(schema);
        yield value -> rows.decodeWhole(value, 0);
      }
      case CONFLUENT -> new ConfluentRows(new SchemaRegistry(requireNonNull(registry)));
      case JSON, OPENRTB -> JsonRows::decode;
    };
  }

  /** Creates an encoder, which is not thread-safe, and registers the schema if need be. */
  public Function<SpecificRecord, byte[]> encoder(String topic, Schema schema) {
    return switch (kind) {
      case AVRO -> new AvroEvents(schema, new byte[0])::encode;
      case CONFLUENT -> {
        int id = new SchemaRegistry(requireNonNull(registry)).register(topic, schema);
        yield new AvroEvents(schema, ConfluentRows.header(id))::encode;
      }
      case JSON -> new JsonEvents()::encode;
      case OPENRTB -> throw new UnusableInputException("openrtb can be read but not written");
    };
  }
}

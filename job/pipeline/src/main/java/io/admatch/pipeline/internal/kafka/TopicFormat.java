package io.admatch.pipeline.internal.kafka;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.formats.internal.events.GenerationRows;
import io.admatch.formats.internal.events.Generations;
import io.admatch.formats.internal.events.JsonEvents;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.JsonRows;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.TreeRow;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.schema.Impression;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * How the values of a topic are encoded.
 *
 * @param registry needed for {@link Kind#CONFLUENT}
 */
public record TopicFormat(Kind kind, @Nullable RegistryAccess registry) implements Serializable {
  public static final TopicFormat AVRO = new TopicFormat(Kind.AVRO, null);

  /** The formats, as options name them. */
  public enum Kind {
    /**
     * Plain Avro, read in all generations. The job writes the first generation, and {@code feed}
     * writes a later one where a record needs it.
     */
    AVRO,
    /** Read as {@link #AVRO} is, but always written with a header that names the schema. */
    AVRO2,
    CONFLUENT,
    JSON,
    /** JSON bid requests; for reading impressions only. */
    OPENRTB;

    public boolean isPlainAvro() {
      return this == AVRO || this == AVRO2;
    }
  }

  /** Creates a decoder for one of admatch's record types, given in its first generation. */
  public RowDecoder decoder(Schema own) {
    return switch (kind) {
      case AVRO, AVRO2 -> {
        GenerationRows rows = new GenerationRows(own);
        yield (record, part) -> rows.decode(part.of(record));
      }
      case CONFLUENT ->
          new ConfluentRows(
              new SchemaRegistry(requireNonNull(registry)),
              !own.equals(Impression.getClassSchema()));
      case JSON, OPENRTB -> (record, part) -> json(part.of(record));
    };
  }

  private static TreeRow json(byte[] bytes) throws BadRecordException {
    if (ConfluentRows.hasWireHeader(bytes)) {
      throw new BadRecordException(
          RejectionReason.UNDECODABLE,
          "not JSON: it starts with a schema registry's header, so the topic's format is confluent");
    }
    return JsonRows.decode(bytes);
  }

  /** Creates an encoder, which is not thread-safe, and registers the schema if need be. */
  public Function<SpecificRecord, byte[]> encoder(String topic, Schema schema) {
    return switch (kind) {
      case AVRO, AVRO2 ->
          new AvroEvents(
                  schema,
                  kind == Kind.AVRO2 || Generations.needsHeader(schema)
                      ? Generations.header(schema)
                      : new byte[0])
              ::encode;
      case CONFLUENT -> {
        int id = new SchemaRegistry(requireNonNull(registry)).idForWriting(topic, schema);
        yield new AvroEvents(Generations.forRegistry(schema), ConfluentRows.header(id))::encode;
      }
      case JSON -> new JsonEvents()::encode;
      case OPENRTB -> throw new UnusableInputException("openrtb can be read but not written");
    };
  }

  /** Creates an encoder for records of any generation, which writes each in its own schema. */
  public Function<SpecificRecord, byte[]> encoder(String topic) {
    Map<Class<?>, Function<SpecificRecord, byte[]>> encoders = new HashMap<>();
    return event ->
        encoders
            .computeIfAbsent(event.getClass(), type -> encoder(topic, event.getSchema()))
            .apply(event);
  }
}

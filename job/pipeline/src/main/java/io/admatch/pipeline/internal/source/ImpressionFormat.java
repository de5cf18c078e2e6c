package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.AvroRows;
import io.admatch.pipeline.internal.kafka.RowDecoder;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.schema.Impression;
import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the decoder of the impressions topic.
 *
 * @param writerSchema for plain Avro, the schema of the user's records, or null for admatch's own
 * @param metricType for OpenRTB, the type of the metric that is the weight
 */
public record ImpressionFormat(
    TopicFormat format, Mapping mapping, @Nullable String writerSchema, String metricType)
    implements RecordDecoder.Factory {

  /**
   * This format, which also reads admatch's own Avro beacons, since their header identifies them.
   */
  public ImpressionFormat withOwnBeacons() {
    return format.kind().isPlainAvro() && writerSchema == null
        ? new ImpressionFormat(
            format, mapping.withBeacons(Mapping.Beacons.AMONG_IMPRESSIONS), null, metricType)
        : this;
  }

  @Override
  public RecordDecoder create() {
    if (format.kind() == TopicFormat.Kind.OPENRTB) {
      return new BidRequestDecoder(mapping, metricType);
    }
    RecordDecoder asConfigured =
        writerSchema == null ? ofTopicFormat(mapping) : ofUsersSchema(writerSchema);
    if (mapping.readsOwnFields()) {
      return asConfigured;
    }
    Mapping own = mapping.withFields(Map.of()).withTimeFormat(null);
    return new AlreadyMapped(ofTopicFormat(own), asConfigured);
  }

  /** A record in the user's own schema may begin with any bytes, so no header is looked for. */
  private RecordDecoder ofUsersSchema(String schema) {
    AvroRows rows = new AvroRows(new Schema.Parser().parse(schema));
    return new ImpressionDecoder((record, part) -> rows.decodeWhole(part.of(record), 0), mapping);
  }

  private RecordDecoder ofTopicFormat(Mapping readBy) {
    RowDecoder rows = format.decoder(Impression.getClassSchema());
    return format.kind().isPlainAvro() && readBy.fields().isEmpty()
        ? new OwnAvroDecoder(rows, readBy)
        : new ImpressionDecoder(rows, readBy);
  }
}

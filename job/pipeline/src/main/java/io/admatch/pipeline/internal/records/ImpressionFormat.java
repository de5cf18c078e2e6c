package io.admatch.pipeline.internal.records;

import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.schema.Impression;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * All that is needed to read the impressions topic.
 *
 * @param writerSchema for plain Avro, the schema of the user's records; null for admatch's own
 * @param metricType for OpenRTB, the type of the metric that is the weight
 */
public record ImpressionFormat(
    TopicFormat format, Mapping mapping, @Nullable String writerSchema, String metricType)
    implements RecordDecoder.Factory {

  @Override
  public RecordDecoder create() {
    if (format.kind() == TopicFormat.Kind.OPENRTB) {
      return new BidRequestDecoder(mapping, metricType);
    }
    Schema schema =
        writerSchema == null
            ? Impression.getClassSchema()
            : new Schema.Parser().parse(writerSchema);
    boolean own =
        format.kind() == TopicFormat.Kind.AVRO
            && writerSchema == null
            && mapping.fields().isEmpty();
    return own
        ? new OwnAvroDecoder(format.decoder(schema), mapping)
        : new ImpressionDecoder(format.decoder(schema), mapping);
  }
}

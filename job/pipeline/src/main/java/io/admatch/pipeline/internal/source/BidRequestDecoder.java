package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.mapping.BidRequests;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.TreeRow;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.schema.Impression;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Decodes OpenRTB bid requests. An impression gets its Kafka record's timestamp, unless the user
 * names a field for that.
 */
final class BidRequestDecoder extends ImpressionDecoder {
  private final BidRequests requests;

  BidRequestDecoder(Mapping mapping, String metricType) {
    super(
        new TopicFormat(TopicFormat.Kind.OPENRTB, null).decoder(Impression.getClassSchema()),
        new BidRequests(metricType)
            .complete(mapping)
            .withDefault("timestamp", Mapping.KAFKA_RECORD));
    this.requests = new BidRequests(metricType);
  }

  @Override
  List<Input> impressionsOf(TreeRow request, ConsumerRecord<byte[], byte[]> record)
      throws BadRecordException {
    return requests.read(request, row -> map(row, record), fault -> reject(record, fault));
  }
}

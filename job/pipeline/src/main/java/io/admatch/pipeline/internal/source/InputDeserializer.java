package io.admatch.pipeline.internal.source;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Input;
import io.admatch.state.InputType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Decodes each Kafka record into impressions, a roster update or a rejection, with the {@link
 * RecordDecoder} of its topic. It tells the {@link ProgressTracker} how far reading has got.
 */
final class InputDeserializer implements KafkaRecordDeserializationSchema<Input> {
  private static final long serialVersionUID = 1;

  private final InputTopics topics;

  // Each reader makes its own deserializer, so these fields are never serialized.
  private final transient ProgressTracker tracker;
  private final transient Map<String, RecordDecoder> decoderByTopic = new HashMap<>();

  InputDeserializer(InputTopics topics, ProgressTracker tracker) {
    this.topics = topics;
    this.tracker = tracker;
  }

  @Override
  public void open(DeserializationSchema.InitializationContext context) {
    topics.names().forEach(topic -> decoderByTopic.put(topic, topics.decoderFor(topic)));
  }

  @Override
  public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Input> out) {
    List<Input> inputs = requireNonNull(decoderByTopic.get(record.topic())).decode(record);
    ProgressTracker.Position position = tracker.movePast(record);
    for (Input input : inputs) {
      if (input instanceof Input.Impression impression) {
        position.noteTimestamp(impression.timestamp());
      }
      out.collect(
          input instanceof Input.RosterUpdate update
              ? update.stamped(position.topicId(), record.key(), record.timestamp())
              : input);
    }
  }

  @Override
  public TypeInformation<Input> getProducedType() {
    return new InputType();
  }
}

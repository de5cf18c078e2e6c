package io.admatch.pipeline.internal.sink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Generations;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.formats.internal.values.Texts;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.schema.Metrics;
import io.admatch.schema.MetricsV2;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.MetricsV4;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes events to a topic, keyed by segment if they have one. Records get the time of writing:
 * with event time, a broker would refuse future ones and retention would delete old ones at once.
 */
final class EventSerializer<T extends SpecificRecord>
    implements KafkaRecordSerializationSchema<T>, KafkaDatasetFacetProvider {
  private static final long serialVersionUID = 1;

  private static final Logger LOG = LoggerFactory.getLogger(EventSerializer.class);

  private final String topic;
  private final String schema;
  private final byte[] packedFormat;
  private transient @Nullable Function<SpecificRecord, byte[]> encoder;
  private transient boolean hasWarned;
  private transient int keyField;
  private transient @Nullable String segment;
  private transient byte @Nullable [] key;

  EventSerializer(String topic, Schema schema, TopicFormat format) {
    this.topic = topic;
    this.schema = schema.toString();
    // The format is kept as bytes, because the sink's closure cleaner cannot open the JDK's classes
    // in it.
    this.packedFormat = SerializationUtils.serialize(format);
  }

  @Override
  public void open(SerializationSchema.InitializationContext context, KafkaSinkContext sink) {
    Schema parsed = new Schema.Parser().parse(schema);
    encoder = encoder();
    Schema.Field field = parsed.getField("segment");
    keyField = field == null ? -1 : field.pos();
  }

  /** Creates an encoder, which is not thread-safe. */
  Function<SpecificRecord, byte[]> encoder() {
    TopicFormat format = SerializationUtils.deserialize(packedFormat);
    Schema parsed = new Schema.Parser().parse(schema);
    Function<SpecificRecord, byte[]> written = format.encoder(topic, parsed);
    Function<SpecificRecord, byte[]> inOwnSchema = format.encoder(topic);
    boolean lacksReservations =
        parsed.equals(Metrics.getClassSchema()) || parsed.equals(MetricsV2.getClassSchema());
    return event -> {
      if (lacksReservations
          && event instanceof MetricsV4 metrics
          && MetricsRecords.hasReservations(metrics)) {
        // With a header, a record can say that it is of a later generation.
        if (format.kind() == TopicFormat.Kind.AVRO2) {
          return inOwnSchema.apply(Generations.convert(event, MetricsV3.getClassSchema()));
        }
        warnOfPlainAvro(metrics.getSegment());
      }
      return written.apply(Generations.convert(event, parsed));
    };
  }

  private void warnOfPlainAvro(String reserved) {
    if (!hasWarned) {
      hasWarned = true;
      LOG.warn(
          "Segment {} has reservations, but metrics in plain avro cannot show their goal, delivered, due and outlook. --output-format avro2, json or confluent can",
          Texts.quote(reserved));
    }
  }

  @Override
  public ProducerRecord<byte[], byte[]> serialize(
      T event, KafkaSinkContext context, @Nullable Long eventTime) {
    // A segment's records come in runs, so the key of the last one is kept.
    if (keyField >= 0 && !event.get(keyField).equals(segment)) {
      segment = event.get(keyField).toString();
      key = segment.getBytes(UTF_8);
    }
    return new ProducerRecord<>(topic, key, requireNonNull(encoder).apply(event));
  }

  /** Names the topic, which the connector needs for its pool of transactional ids. */
  @Override
  public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
    return Optional.of(
        new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(List.of(topic))));
  }
}

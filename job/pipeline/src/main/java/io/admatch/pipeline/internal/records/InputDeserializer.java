package io.admatch.pipeline.internal.records;

import static java.util.Objects.requireNonNull;

import io.admatch.formats.internal.events.Input;
import io.admatch.state.InputType;
import java.util.List;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Runs a {@link RecordDecoder} inside a Kafka source. */
public class InputDeserializer implements KafkaRecordDeserializationSchema<Input> {
  private static final long serialVersionUID = 1;

  private final RecordDecoder.Factory decoders;
  private transient @Nullable RecordDecoder decoder;

  public InputDeserializer(RecordDecoder.Factory decoders) {
    this.decoders = decoders;
  }

  @Override
  public void open(DeserializationSchema.InitializationContext context) {
    decoder = decoders.create();
  }

  @Override
  public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Input> out) {
    List<Input> inputs = requireNonNull(decoder).decode(record);
    decoded(record, inputs);
    for (int i = 0; i < inputs.size(); i++) {
      out.collect(inputs.get(i));
    }
  }

  /** Sees each record and what came of it. */
  protected void decoded(ConsumerRecord<byte[], byte[]> record, List<Input> inputs) {}

  @Override
  public TypeInformation<Input> getProducedType() {
    return new InputType();
  }
}

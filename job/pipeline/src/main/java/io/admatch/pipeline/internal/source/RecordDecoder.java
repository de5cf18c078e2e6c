package io.admatch.pipeline.internal.source;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RecordLocation;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Limits;
import java.io.Serializable;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Decodes the Kafka records of one topic. Every record gives at least one input, which may be a
 * rejection. A decoder is not thread-safe.
 */
public abstract class RecordDecoder {

  /** Creates decoders on the TaskManager, since a decoder itself cannot be serialized. */
  public interface Factory extends Serializable {
    RecordDecoder create();
  }

  /** Returns what a record holds, in order. */
  public final List<Input> decode(ConsumerRecord<byte[], byte[]> record) {
    try {
      if (record.value() != null) {
        Limits.checkRecordSize(record.value().length);
      }
      return read(record);
    } catch (BadRecordException e) {
      return List.of(reject(record, e));
    }
  }

  abstract List<Input> read(ConsumerRecord<byte[], byte[]> record) throws BadRecordException;

  static RecordLocation locationOf(ConsumerRecord<byte[], byte[]> record) {
    return new RecordLocation(record.topic(), record.partition(), record.offset());
  }

  public static Input.Rejected reject(
      ConsumerRecord<byte[], byte[]> record, BadRecordException fault) {
    byte[] value = record.value();
    return new Input.Rejected(
        locationOf(record).addTo(fault.toRejection(value, value == null ? 0 : value.length)));
  }
}

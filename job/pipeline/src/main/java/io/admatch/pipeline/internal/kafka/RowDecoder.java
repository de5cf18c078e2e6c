package io.admatch.pipeline.internal.kafka;

import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.RejectionReason;
import io.admatch.formats.internal.values.TreeRow;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Decodes the value or the key of a Kafka record. Not thread-safe. */
public interface RowDecoder {
  TreeRow decode(ConsumerRecord<byte[], byte[]> record, Part part) throws BadRecordException;

  /** The parts of a record that hold data. */
  enum Part {
    KEY,
    VALUE;

    public byte[] of(ConsumerRecord<byte[], byte[]> record) throws BadRecordException {
      byte[] bytes = this == KEY ? record.key() : record.value();
      if (bytes == null) {
        throw new BadRecordException(RejectionReason.TOMBSTONE, "the record has no " + this);
      }
      return bytes;
    }

    @Override
    public String toString() {
      return this == KEY ? "key" : "value";
    }
  }
}

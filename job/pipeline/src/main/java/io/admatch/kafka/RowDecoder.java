package io.admatch.kafka;

import io.admatch.input.BadRecordException;
import io.admatch.input.TreeRow;

/** Decodes the value of a Kafka record. Not thread-safe. */
public interface RowDecoder {
  TreeRow decode(byte[] value) throws BadRecordException;
}

package io.admatch.pipeline.internal.records;

import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.rows.TreeRow;

/** Decodes the value of a Kafka record. Not thread-safe. */
public interface RowDecoder {
  TreeRow decode(byte[] value) throws BadRecordException;
}

package io.admatch.pipeline.internal.records;

import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;

/** Tells Debezium's stand-ins for the columns that Postgres omits from a change. */
final class OmittedColumns {
  private static final String ADVICE = "; in Postgres, give the table REPLICA IDENTITY FULL";

  private OmittedColumns() {}

  /** A delete has only the primary key. Any other number that may not be null comes as 0. */
  static boolean mayStandIn(Object column) {
    return column instanceof Number number && number.doubleValue() == 0;
  }

  static BadRecordException inKey(KeyColumns key) {
    return new BadRecordException(
        Fault.BAD_ADVERTISER,
        "the key of a tombstone or a delete has %s for its segment or advertiser, so nobody was removed%s"
            .formatted(key.toKey() == null ? "a null or a blank" : "0", ADVICE));
  }
}

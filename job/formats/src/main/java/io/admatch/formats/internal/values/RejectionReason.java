package io.admatch.formats.internal.values;

/** Why a record is rejected. The names are written to the rejected topic. */
public enum RejectionReason {
  UNDECODABLE,
  TOMBSTONE,
  TOO_LARGE,
  UNKNOWN_SCHEMA,
  BAD_ID,
  BAD_SEGMENT,
  BAD_WEIGHT,
  BAD_PRICE,
  BAD_TIMESTAMP,
  FUTURE_TIMESTAMP,
  /** A number or date that reads two ways. In a file this stops the command. */
  AMBIGUOUS,
  BAD_ADVERTISER,
  /** A beacon is neither SHOWN nor CLICK. */
  BAD_BEACON,
  /** The segment has already had an impression with this id. */
  DUPLICATE,
  /** A bid request that is marked as a test. */
  TEST
}

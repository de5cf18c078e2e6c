package io.admatch.pipeline.internal.sink;

/** How a transaction ended. */
enum TransactionOutcome {
  COMMITTED,
  ABORTED,
  UNKNOWN
}

package io.admatch.pipeline.internal.sink;

/** How a transaction ended. */
enum Outcome {
  COMMITTED,
  ABORTED,
  UNKNOWN
}

package io.admatch.pipeline.internal.allocate;

/**
 * How many bytes of impressions may wait in a {@link SegmentBatch}. A checkpoint has to decide them
 * all first, so the limit is what takes two seconds at the recent pace. That pace varies a
 * thousandfold between rosters.
 */
public final class BatchBudget {
  private static final double LONGEST_FLUSH_NANOS = 2e9;
  private static final long FIRST_BYTES = 256 << 10;

  private final long leastBytes;
  private final long mostBytes;

  // What has been decided lately, and how long that took.
  private double bytes = FIRST_BYTES;
  private double nanos = LONGEST_FLUSH_NANOS / 8;
  private long limit;

  BatchBudget(long leastBytes, long mostBytes) {
    this.leastBytes = leastBytes;
    this.mostBytes = mostBytes;
    this.limit = Math.max(leastBytes, FIRST_BYTES);
  }

  /** A constant budget, with which the sequence of runs does not depend on timing. */
  public static BatchBudget fixed(long bytes) {
    return new BatchBudget(bytes, bytes);
  }

  /**
   * A budget of at most 32 MB, or less if a subtask on each core would take over a 64th of the
   * heap.
   */
  static BatchBudget ofThisHeap() {
    Runtime process = Runtime.getRuntime();
    return new BatchBudget(
        0, Math.min(32 << 20, process.maxMemory() / 64 / process.availableProcessors()));
  }

  long limit() {
    return limit;
  }

  void spent(long moreBytes, long moreNanos) {
    double kept = nanos > LONGEST_FLUSH_NANOS ? 0.5 : 1;
    bytes = kept * bytes + moreBytes;
    nanos = kept * nanos + moreNanos;
    limit = Math.max(leastBytes, Math.min(mostBytes, (long) (bytes / nanos * LONGEST_FLUSH_NANOS)));
  }
}

package io.admatch.pipeline.internal.allocate;

import io.admatch.formats.internal.events.Input;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.flink.streaming.api.watermark.Watermark;

/**
 * Gathers impressions by segment, and with them the beacons. Deciding a <em>run</em> of one
 * segment's impressions finds that segment's holdings in the processor's cache.
 *
 * <p>A full batch releases only its oldest run. A subtask that stopped to decide all runs would
 * block the sources meanwhile, and so leave every other subtask idle.
 */
public final class SegmentBatch {

  /** A longer run would gain little, and stall the sources while it is decided. */
  private static final int LONGEST_RUN_BYTES = 128 << 10;

  /** A batch below this size is emptied at a watermark, since the job has time to spare. */
  private static final int FLUSH_AT_WATERMARK_BELOW_BYTES = 1 << 20;

  /**
   * How long {@link #releaseSome} works. The network's buffers can take in all that arrives
   * meanwhile.
   */
  private static final long RELEASE_SLICE_NANOS = 5_000_000;

  /** Receives the runs and watermarks. No watermark overtakes an impression that came before it. */
  public interface Target {
    void decide(String segment, Iterator<Input.Traffic> impressions) throws Exception;

    void advance(Watermark mark) throws Exception;
  }

  private final Target target;
  private final BatchBudget budget;
  private final Packer packer = new Packer();
  private final Map<String, SegmentRun> bySegment = new HashMap<>();
  private final Deque<SegmentRun> byAge = new ArrayDeque<>();
  private long size;

  public SegmentBatch(Target target, BatchBudget budget) {
    this.budget = budget;
    this.target = target;
  }

  public void add(Input.Traffic impression) throws Exception {
    add(packer.pack(impression));
  }

  void add(Input.Packed impression) throws Exception {
    SegmentRun run = bySegment.get(impression.segment());
    if (run == null) {
      run = new SegmentRun(impression.segment());
      bySegment.put(run.segment, run);
      byAge.add(run);
    } else {
      size -= run.size();
    }
    run.add(impression);
    if (run.size() >= LONGEST_RUN_BYTES) {
      // The emptied run keeps its place in the queue, where a watermark may be waiting behind it.
      decide(run);
    }
    size += run.size();
    while (size > budget.limit()) {
      releaseOldest();
    }
  }

  public void add(Watermark mark) throws Exception {
    if (size < FLUSH_AT_WATERMARK_BELOW_BYTES || mark.getTimestamp() == Long.MAX_VALUE) {
      flush();
      target.advance(mark);
    } else {
      byAge.getLast().followedBy = mark;
    }
  }

  public void flush() throws Exception {
    while (!byAge.isEmpty()) {
      releaseOldest();
    }
  }

  /**
   * Releases the oldest runs for a few milliseconds, and returns whether the batch is then empty.
   */
  boolean releaseSome() throws Exception {
    long start = System.nanoTime();
    while (!byAge.isEmpty() && System.nanoTime() - start < RELEASE_SLICE_NANOS) {
      releaseOldest();
    }
    return byAge.isEmpty();
  }

  private void decide(SegmentRun run) throws Exception {
    long start = System.nanoTime();
    long bytes = run.size();
    target.decide(run.segment, run.take());
    budget.spent(bytes, System.nanoTime() - start);
  }

  private void releaseOldest() throws Exception {
    SegmentRun run = byAge.remove();
    bySegment.remove(run.segment);
    size -= run.size();
    decide(run);
    if (run.followedBy != null) {
      target.advance(run.followedBy);
    }
  }
}

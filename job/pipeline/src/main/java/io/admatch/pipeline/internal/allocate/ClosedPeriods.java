package io.admatch.pipeline.internal.allocate;

import io.admatch.core.internal.market.MarketRules;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.LongSerializer;
import org.apache.flink.api.common.typeutils.base.array.LongPrimitiveArraySerializer;

/**
 * Remembers, across restores and rescaling, the time up to which periods have closed. Watermarks
 * start afresh after a restore, and a period that opened again would be billed twice.
 *
 * <p>In an unaligned checkpoint, one subtask may have closed a period for which another still has
 * records in flight. So each key group keeps its own time. It takes over a later time from another
 * group only if its own watermark had passed that period too.
 */
public final class ClosedPeriods {
  /**
   * One array for each subtask: its first key group, its watermark, and then the time for each of
   * its key groups.
   */
  private final ListState<long[]> bySubtask;

  /** Release 1 kept one time for each subtask here. A restore reads and empties this state. */
  private final ListState<Long> firstFormat;

  private long[] closedUntilByGroup = {};

  public ClosedPeriods(OperatorStateStore store) throws Exception {
    bySubtask =
        store.getUnionListState(
            new ListStateDescriptor<>(
                "closed-until-by-group", LongPrimitiveArraySerializer.INSTANCE));
    firstFormat =
        store.getUnionListState(new ListStateDescriptor<>("closed-until", LongSerializer.INSTANCE));
  }

  public void restore(int keyGroups, MarketRules rules) throws Exception {
    closedUntilByGroup = new long[keyGroups];
    Arrays.fill(
        closedUntilByGroup,
        StreamSupport.stream(firstFormat.get().spliterator(), false)
            .reduce(Long.MIN_VALUE, Math::max));
    firstFormat.clear();
    TreeSet<Long> all = new TreeSet<>();
    bySubtask
        .get()
        .forEach(
            saved ->
                Arrays.stream(saved)
                    .skip(2)
                    .filter(bound -> bound > Long.MIN_VALUE)
                    .forEach(all::add));
    for (long[] saved : bySubtask.get()) {
      long passed =
          all.stream()
              .filter(bound -> rules.closingTime(bound) <= saved[1])
              .reduce(Long.MIN_VALUE, Math::max);
      for (int i = 2; i < saved.length; i++) {
        closedUntilByGroup[(int) saved[0] + i - 2] = Math.max(saved[i], passed);
      }
    }
  }

  /** The time up to which a key group's periods had closed when the job was restored. */
  public long closedUntilAtRestore(int keyGroup) {
    return closedUntilByGroup[keyGroup];
  }

  /**
   * Saves the times of a subtask's key groups, given what the subtask has closed since the restore.
   */
  public void save(int firstGroup, int lastGroup, long closedUntil, long watermark)
      throws Exception {
    LongStream own =
        IntStream.rangeClosed(firstGroup, lastGroup)
            .mapToLong(group -> Math.max(closedUntilByGroup[group], closedUntil));
    bySubtask.update(
        List.of(LongStream.concat(LongStream.of(firstGroup, watermark), own).toArray()));
  }
}

package io.admatch.pipeline.internal.source;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * Works out a partition's <em>steady time</em> from its last timestamps. That is the latest time
 * that an eighth of them have reached, so a producer with a fast clock cannot move it.
 */
final class RecentTimes {
  private static final int LONGEST = 1000;

  /** A few records prove nothing, so fewer timestamps than this are treated as this many. */
  private static final int SHORTEST = 100;

  /** One in eight is a little more than the tenth of timestamps that may run fast. */
  private static final int ONE_IN = 8;

  /** Older timestamps are not recent, unless they are among the last few. */
  private static final long RECENT_MILLIS = 60_000;

  private final long[] times = new long[LONGEST];
  private long count;
  private long steady;

  /**
   * The count of timestamps at each call of {@link #steady} in the last minute, by wall-clock time.
   */
  private final TreeMap<Long, Long> countByTime = new TreeMap<>();

  RecentTimes(long steady) {
    this.steady = steady;
  }

  void add(long timestamp) {
    times[(int) (count++ % LONGEST)] = timestamp;
  }

  long count() {
    return count;
  }

  /** Returns the steady time, which never goes back. */
  long steady(long now) {
    if (!countByTime.isEmpty() && countByTime.lastEntry().getValue() == count) {
      return steady;
    }
    Map.Entry<Long, Long> minuteAgo = countByTime.floorEntry(now - RECENT_MILLIS);
    if (minuteAgo != null) {
      countByTime.headMap(minuteAgo.getKey()).clear();
    }
    countByTime.put(now, count);
    int span =
        (int)
            Math.max(
                SHORTEST,
                Math.min(LONGEST, count - (minuteAgo == null ? 0 : minuteAgo.getValue())));
    long[] recent = new long[(int) Math.min(span, count)];
    Arrays.setAll(recent, i -> times[(int) ((count - 1 - i) % LONGEST)]);
    Arrays.sort(recent);
    int index = recent.length - 1 - span / ONE_IN;
    steady = index < 0 ? steady : Math.max(steady, recent[index]);
    return steady;
  }
}

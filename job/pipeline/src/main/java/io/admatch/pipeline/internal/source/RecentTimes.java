package io.admatch.pipeline.internal.source;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** A partition's last timestamps, and the time that they vouch for even if some run fast. */
final class RecentTimes {
  private static final int LONGEST = 1000;

  /** A few records prove nothing, so a shorter run counts as this long. */
  private static final int SHORTEST = 100;

  /** A little more than the tenth that may run fast. */
  private static final int ONE_IN = 8;

  /** Older timestamps are not recent, unless they are among the last few. */
  private static final long RECENT_MILLIS = 60_000;

  private final long[] times = new long[LONGEST];
  private long count;
  private long steady;

  /** The count at each look in the last minute. */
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

  /** The greatest time that an eighth of the recent records has reached, now or earlier. */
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

package io.admatch.pipeline.internal.allocate;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Offer;
import io.admatch.core.internal.market.MarketRules;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds duplicates: impressions whose id their segment has already had. The result depends only on
 * the sequence of the segment's impressions, so a replay finds the same duplicates.
 *
 * <p>An id is remembered until the segment's clock has moved on by the span of {@code
 * --deduplicate}. That clock is the median of the segment's last 15 timestamps, so a few fast
 * timestamps do not move it. A duplicate must also fall no later than the period in which that span
 * ends. Once that period has closed, every duplicate is late, so a timer can then delete the id
 * without changing any assignment.
 */
final class Deduplicator {
  /** Where one segment's ids are kept. */
  interface Store {
    /** The time from which an id is remembered, or null. */
    @Nullable Long since(String id) throws Exception;

    void put(String id, long since) throws Exception;

    void removeBefore(long time) throws Exception;

    /** The numbers last given to {@link #setClock}, or null. */
    long @Nullable [] clock() throws Exception;

    void setClock(long[] clock) throws Exception;

    void clear();
  }

  // The clock is saved as an array with these indexes: the segment's time, its time at the last
  // sweep of old ids, the watermark at which all ids can be deleted, the end of the last period in
  // which a duplicate can fall, and then the recent timestamps.
  private static final int NOW = 0;
  private static final int LAST_SWEEP = 1;
  private static final int FREE_AT = 2;
  private static final int NEWEST_END = 3;
  private static final int RECENT = 4;
  private static final int RECENT_COUNT = 15;

  private final MarketRules rules;
  private final long span;

  Deduplicator(MarketRules rules) {
    this.rules = rules;
    this.span = rules.deduplication().toMillis();
  }

  boolean isOn() {
    return span > 0;
  }

  boolean isRepeat(Offer offer, Store store) throws Exception {
    Long since = store.since(offer.id());
    return since != null
        && requireNonNull(store.clock())[NOW] < since + span
        && offer.timestamp() < endOfRepeats(since);
  }

  private long endOfRepeats(long since) {
    return rules.periods().instanceAt("", since + span).end();
  }

  /**
   * Remembers the id of an impression that is neither a duplicate nor late.
   *
   * @param timers sets a timer for each new watermark at which {@link #expire} has work
   */
  void remember(Offer offer, Store store, LongConsumer timers) throws Exception {
    long[] clock = store.clock();
    if (clock == null) {
      clock = new long[RECENT + RECENT_COUNT];
      Arrays.fill(clock, Long.MIN_VALUE);
    }
    advance(clock, offer.timestamp());
    long since = Math.max(offer.timestamp(), clock[NOW]);
    store.put(offer.id(), since);
    if (since + span >= clock[NEWEST_END]) {
      clock[NEWEST_END] = endOfRepeats(since);
      clock[FREE_AT] = rules.closingTime(clock[NEWEST_END]);
      timers.accept(clock[FREE_AT]);
    }
    // One sweep for each span visits an id about twice, and keeps at most two spans of them.
    if (clock[NOW] >= clock[LAST_SWEEP] + span) {
      clock[LAST_SWEEP] = clock[NOW];
      store.removeBefore(clock[NOW] - span + 1);
    }
    store.setClock(clock);
  }

  private static void advance(long[] clock, long timestamp) {
    System.arraycopy(clock, RECENT + 1, clock, RECENT, RECENT_COUNT - 1);
    clock[clock.length - 1] = timestamp;
    long[] sorted = Arrays.copyOfRange(clock, RECENT, clock.length);
    Arrays.sort(sorted);
    clock[NOW] = Math.max(clock[NOW], sorted[RECENT_COUNT / 2]);
  }

  /** Deletes all ids of a segment, once a duplicate of any of them would be late. */
  void expire(long watermark, Store store, LongConsumer timers) throws Exception {
    long[] clock = store.clock();
    if (clock != null && watermark >= clock[FREE_AT]) {
      // The lateness may have grown since the timer was set.
      clock[FREE_AT] = rules.closingTime(clock[NEWEST_END]);
      if (watermark >= clock[FREE_AT]) {
        store.clear();
      } else {
        store.setClock(clock);
        timers.accept(clock[FREE_AT]);
      }
    }
  }
}

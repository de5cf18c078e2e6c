package io.admatch.core;

import java.io.Serializable;

/**
 * An advertiser's contract in one segment.
 *
 * @param id unique within the segment
 * @param valuePerClick what a unit of weight is worth: above 0, up to {@link #MAX_VALUE}
 * @param capacity how many impressions it pays for in a period, up to {@link #MAX_CAPACITY}
 * @param start the first eligible impression time, in epoch milliseconds
 * @param end the first time after {@code start} that is no longer eligible
 * @param paused whether it is out of the market for now
 */
public record Advertiser(
    String id, double valuePerClick, int capacity, long start, long end, boolean paused)
    implements Serializable {

  /** The largest value per click, and the largest weight. Their products stay finite. */
  public static final double MAX_VALUE = 1e100;

  /** The largest capacity. Memory follows use, not capacity. */
  public static final int MAX_CAPACITY = 1_000_000_000;

  public Advertiser {
    if (!(valuePerClick > 0 && valuePerClick <= MAX_VALUE)) {
      throw new IllegalArgumentException(
          "value per click must be above 0 and at most 1e100, not " + valuePerClick);
    }
    if (capacity < 1 || capacity > MAX_CAPACITY) {
      throw new IllegalArgumentException("capacity must be from 1 to 1e9, not " + capacity);
    }
    if (start >= end) {
      throw new IllegalArgumentException("a flight must end after its start");
    }
  }

  /** An advertiser that is eligible at all times. */
  public Advertiser(String id, double valuePerClick, int capacity) {
    this(id, valuePerClick, capacity, Long.MIN_VALUE, Long.MAX_VALUE, false);
  }
}

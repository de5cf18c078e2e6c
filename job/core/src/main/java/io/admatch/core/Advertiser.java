package io.admatch.core;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.internal.ledger.Targeting;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * An advertiser's contract in one segment.
 *
 * @param id unique within the segment
 * @param valuePerClick what a unit of weight is worth, up to {@link #MAX_VALUE}; 0 only with a CPM
 *     or a reservation
 * @param capacity how many impressions it pays for in a period, up to {@link #MAX_CAPACITY}
 * @param start the first eligible impression time, in epoch milliseconds
 * @param end the first time after {@code start} that is no longer eligible
 * @param paused whether it is out of the market for now
 * @param requiredTags conditions such as {@code slot=top|side & region!=west}; blank matches all
 * @param contractCpm paid for a thousand credited impressions, on top of the clicks
 * @param flightCapacity how many impressions it pays for from start to end; 0 for no such goal
 * @param reservation how it is delivered if it is a promise, else null. Its goal is the flight
 *     capacity, or else the capacity, where {@link #MAX_CAPACITY} is none.
 * @param reservationRank the lower is served first when traffic runs short; always 0 without a
 *     reservation
 */
public record Advertiser(
    String id,
    double valuePerClick,
    int capacity,
    long start,
    long end,
    boolean paused,
    String requiredTags,
    double contractCpm,
    long flightCapacity,
    @Nullable Reservation reservation,
    int reservationRank)
    implements Serializable {

  /** The largest value per click, and the largest weight. Their products stay finite. */
  public static final double MAX_VALUE = 1e100;

  /** The largest capacity. Memory follows use, not capacity. */
  public static final int MAX_CAPACITY = 1_000_000_000;

  /** The largest goal over a flight. */
  public static final long MAX_FLIGHT_CAPACITY = 1_000_000_000_000L;

  public Advertiser {
    // One that an earlier release serialized comes without it.
    requiredTags = requireNonNullElse(requiredTags, "").strip();
    Targeting.parse(requiredTags);
    if (!(contractCpm >= 0 && contractCpm <= MAX_VALUE)) {
      throw new IllegalArgumentException(
          "contract CPM must be from 0 to 1e100, not " + contractCpm);
    }
    if (flightCapacity < 0 || flightCapacity > MAX_FLIGHT_CAPACITY) {
      throw new IllegalArgumentException(
          "flight capacity must be from 0 to 1e12, not " + flightCapacity);
    }
    if (flightCapacity > 0 && (start == Long.MIN_VALUE || end == Long.MAX_VALUE)) {
      throw new IllegalArgumentException("a flight capacity needs a start and an end");
    }
    if (!(valuePerClick > 0 && valuePerClick <= MAX_VALUE)
        && !(valuePerClick == 0 && (contractCpm > 0 || reservation != null))) {
      throw new IllegalArgumentException(
          "value per click must be above 0 and at most 1e100, not " + valuePerClick);
    }
    if (capacity < 1 || capacity > MAX_CAPACITY) {
      throw new IllegalArgumentException("capacity must be from 1 to 1e9, not " + capacity);
    }
    if (start >= end) {
      throw new IllegalArgumentException("a flight must end after its start");
    }
    if (reservation == Reservation.EVEN && flightCapacity == 0 && capacity == MAX_CAPACITY) {
      throw new IllegalArgumentException(
          "an even reservation needs a goal: a flight capacity, or a capacity below 1e9");
    }
    reservationRank = reservation == null ? 0 : reservationRank;
  }

  /** An advertiser that is no reservation. */
  public Advertiser(
      String id,
      double valuePerClick,
      int capacity,
      long start,
      long end,
      boolean paused,
      String requiredTags,
      double contractCpm,
      long flightCapacity) {
    this(
        id,
        valuePerClick,
        capacity,
        start,
        end,
        paused,
        requiredTags,
        contractCpm,
        flightCapacity,
        null,
        0);
  }

  /** An advertiser that pays by the click, and wants every impression. */
  public Advertiser(
      String id, double valuePerClick, int capacity, long start, long end, boolean paused) {
    this(id, valuePerClick, capacity, start, end, paused, "", 0, 0);
  }

  /** An advertiser that is eligible at all times. */
  public Advertiser(String id, double valuePerClick, int capacity) {
    this(id, valuePerClick, capacity, Long.MIN_VALUE, Long.MAX_VALUE, false);
  }

  /** Without a reservation it reads as in release 2, since users' tests record it. */
  @Override
  public final String toString() {
    return "Advertiser[id=%s, valuePerClick=%s, capacity=%s, start=%s, end=%s, paused=%s, requiredTags=%s, contractCpm=%s, flightCapacity=%s%s]"
        .formatted(
            id,
            valuePerClick,
            capacity,
            start,
            end,
            paused,
            requiredTags,
            contractCpm,
            flightCapacity,
            reservation == null
                ? ""
                : ", reservation=" + reservation + ", reservationRank=" + reservationRank);
  }
}

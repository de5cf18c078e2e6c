package io.admatch.core;

import static java.util.Objects.requireNonNullElse;

import io.admatch.core.internal.ledger.Targeting;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The terms of one order in one segment: its rate, capacity, flight and targeting. Ad servers call
 * an order a line item.
 *
 * @param id the order's name, which is unique within the segment
 * @param valuePerClick what the order pays for a unit of weight, up to {@link #MAX_VALUE}; may be 0
 *     only with a CPM or a reservation
 * @param capacity how many impressions the order pays for in a period, up to {@link #MAX_CAPACITY}
 * @param start the start of the flight in epoch milliseconds, inclusive
 * @param end the end of the flight in epoch milliseconds, exclusive
 * @param paused whether the order gets no impressions for now
 * @param requiredTags the targeting, such as {@code slot=top|side & region!=west}; blank matches
 *     every impression
 * @param contractCpm what the order pays for a thousand credited impressions, on top of the clicks
 * @param flightCapacity the goal: how many impressions the order pays for from start to end, or 0
 *     for no goal over the flight
 * @param reservation how the order is delivered if it is a promise, or else null. A reservation
 *     without a flight capacity has its capacity as the goal of each period, and has no goal if
 *     that capacity is {@link #MAX_CAPACITY}.
 * @param reservationRank the reservation's priority. The smallest number is served first when
 *     traffic runs short. It is set to 0 for an order that is not a reservation.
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

  /** The largest value per click, CPM or weight. The product of two such numbers is finite. */
  public static final double MAX_VALUE = 1e100;

  /** The largest capacity. Empty slots take no memory, so a large capacity costs nothing. */
  public static final int MAX_CAPACITY = 1_000_000_000;

  /** The largest goal over a flight. */
  public static final long MAX_FLIGHT_CAPACITY = 1_000_000_000_000L;

  public Advertiser {
    // The tags are null in an Advertiser that an earlier release serialized.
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

  /** Creates an order that is not a reservation. */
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

  /** Creates an order that pays by the click alone, and has no targeting or goal. */
  public Advertiser(
      String id, double valuePerClick, int capacity, long start, long end, boolean paused) {
    this(id, valuePerClick, capacity, start, end, paused, "", 0, 0);
  }

  /** Creates an order that pays by the click alone, and may have any impression at any time. */
  public Advertiser(String id, double valuePerClick, int capacity) {
    this(id, valuePerClick, capacity, Long.MIN_VALUE, Long.MAX_VALUE, false);
  }

  /**
   * Leaves out the reservation's fields if there is no reservation. Users' tests record this text,
   * so it must stay as in release 2.
   */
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

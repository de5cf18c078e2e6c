package io.admatch.core.internal.reservation.plan;

import io.admatch.core.Advertiser;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the coming traffic holds for one booked or proposed order. The figures are impressions, from
 * the forecast's first day on.
 *
 * @param goal the goal of the whole flight, or the sum of the periods' goals; null if there is none
 * @param matched the impressions that will fit the order's targeting during its flight
 * @param outlook what a booked reservation is expected to end with, in all; else null
 * @param available the most that a proposed order can get at no cost to a booked reservation
 * @param possible the most that it can get if the reservations of later ranks give way
 * @param fits whether the goal can be met; null if there is no goal to judge
 * @param contending the booked reservations that share matches with the order, the most first
 * @param recordedMatches the impressions of the recording on which the figures rest
 * @param isIrregular whether the forecast discounts much of the recording as unusual days
 */
public record OrderForecast(
    Advertiser order,
    boolean isProposed,
    @Nullable Long goal,
    long matched,
    @Nullable Long outlook,
    @Nullable Long available,
    @Nullable Long possible,
    @Nullable Boolean fits,
    List<Contender> contending,
    long recordedMatches,
    boolean isIrregular) {
  /** A booked reservation, and how many of an order's matches are its matches too. */
  public record Contender(String advertiser, long shared) {}

  /** By how many impressions the order's goal is expected to be missed. */
  public long missing() {
    Long reached = isProposed ? available : outlook;
    return goal == null || reached == null ? 0 : Math.max(0, goal - reached);
  }

  /** The forecast of an order whose segment has no impression in the recording. */
  public static OrderForecast withoutTraffic(
      Advertiser order, boolean isProposed, long delivered, long from) {
    Long goal = order.flightCapacity() > 0 ? order.flightCapacity() : null;
    boolean isReserved = order.reservation() != null;
    boolean hasGoal = goal != null || (isReserved && order.capacity() < Advertiser.MAX_CAPACITY);
    boolean isJudged =
        hasGoal && (isProposed || (isReserved && !order.paused() && order.end() > from));
    Long room = isProposed ? 0L : null;
    return new OrderForecast(
        order,
        isProposed,
        goal,
        0,
        !isProposed && isReserved ? delivered : null,
        room,
        room,
        isJudged ? goal != null && delivered >= goal : null,
        List.of(),
        0,
        /* isIrregular= */ false);
  }
}

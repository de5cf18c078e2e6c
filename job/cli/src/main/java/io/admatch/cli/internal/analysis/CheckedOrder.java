package io.admatch.cli.internal.analysis;

import io.admatch.core.Advertiser;
import io.admatch.core.internal.util.Periods;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/**
 * One order as the {@code check} command understood it. The components' names are the fields of its
 * JSON output.
 *
 * @param capacity null for no limit in a period
 * @param firstDay the day on which the order starts, with the time unless that is midnight
 * @param lastDay the last day on which it runs, or the day and time of its end if that is not
 *     midnight
 * @param shareNeeded the share of its matches that its goal needs; null without a goal or without
 *     matches
 */
public record CheckedOrder(
    String segment,
    String advertiser,
    double valuePerClick,
    double contractCpm,
    @Nullable Integer capacity,
    @Nullable Long flightCapacity,
    @Nullable String firstDay,
    @Nullable String lastDay,
    String requiredTags,
    boolean paused,
    @Nullable String reservation,
    int reservationRank,
    @Nullable Double matchesPerDay,
    @Nullable Double shareNeeded) {
  private static final double DAY = (double) Duration.ofDays(1).toMillis();

  static CheckedOrder of(
      String segment, Advertiser order, Periods periods, @Nullable Double matchesPerDay) {
    Integer capacity = order.capacity() == Advertiser.MAX_CAPACITY ? null : order.capacity();
    Double goalPerDay =
        order.flightCapacity() > 0
            ? (Double) (order.flightCapacity() * DAY / (order.end() - order.start()))
            : capacity == null ? null : capacity * DAY / periods.length().toMillis();
    return new CheckedOrder(
        segment,
        order.id(),
        order.valuePerClick(),
        order.contractCpm(),
        capacity,
        order.flightCapacity() == 0 ? null : order.flightCapacity(),
        order.start() == Long.MIN_VALUE ? null : day(order.start(), periods.zone(), 0),
        order.end() == Long.MAX_VALUE ? null : day(order.end(), periods.zone(), 1),
        order.requiredTags(),
        order.paused(),
        order.reservation() == null ? null : order.reservation().toString(),
        order.reservationRank(),
        matchesPerDay,
        goalPerDay == null || matchesPerDay == null || matchesPerDay == 0
            ? null
            : goalPerDay / matchesPerDay);
  }

  private static String day(long millis, ZoneId zone, int daysBack) {
    ZonedDateTime time = Instant.ofEpochMilli(millis).atZone(zone);
    LocalDate date = time.toLocalDate();
    return time.equals(date.atStartOfDay(zone))
        ? date.minusDays(daysBack).toString()
        : date + " " + time.toLocalTime();
  }

  boolean hasGoal() {
    return capacity != null || flightCapacity != null;
  }
}

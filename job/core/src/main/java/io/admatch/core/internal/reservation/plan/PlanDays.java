package io.admatch.core.internal.reservation.plan;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The local days for which a plan lists each order's delivery. The first begins with the plan. */
final class PlanDays {
  private static final int DAYS = 32;

  private final long firstDay;

  /** The days' starts, and then the last day's end. */
  private final long[] starts = new long[DAYS + 1];

  PlanDays(long now, ZoneId zone) {
    LocalDate today = LocalDate.ofInstant(Instant.ofEpochMilli(now), zone);
    firstDay = today.toEpochDay();
    Arrays.setAll(
        starts,
        day -> day == 0 ? now : today.plusDays(day).atStartOfDay(zone).toEpochSecond() * 1000);
  }

  /**
   * Rounds an order's delivery to whole impressions a day, such that the running total is right.
   */
  DailyDelivery of(OrderDemand demand, SpanShares planned, Horizon horizon) {
    Booking booking = demand.booking();
    int first = 0;
    while (first < DAYS && starts[first + 1] <= booking.start()) {
      first++;
    }
    List<Long> impressions = new ArrayList<>();
    double total = 0;
    for (int day = first; day < DAYS && starts[day] < booking.end(); day++) {
      long before = Math.round(total);
      long from = Math.max(starts[day], booking.start());
      long until = Math.min(starts[day + 1], booking.end());
      total +=
          Math.min(
              planned.of(demand.matches(), from, until), horizon.withinLimit(demand, from, until));
      impressions.add(Math.round(total) - before);
    }
    return new DailyDelivery(firstDay + first, List.copyOf(impressions));
  }
}

package io.admatch.cli.internal.billing;

import io.admatch.schema.AdvertiserTotalsV4;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The data of one order's charts: its impressions by day and by hour of the day. To bound the
 * memory, days are grouped into steps, whose length doubles when there would be too many.
 */
public final class DeliveryTimes {
  private static final int MOST_STEPS = 92;
  private static final int HOURS = 24;

  private final long firstDay;
  private final boolean isFlight;
  private final LongBinaryOperator joinDue;
  private int daysPerStep = 1;
  private long[] credited = {};
  private long[] due = {};
  private long[] servedByHour = {};
  private long[] matchedByHour = {};

  /**
   * Starts empty charts.
   *
   * @param firstDay an epoch day in the report's zone. Any earlier day is counted as this one.
   * @param isFlight whether the rows' {@code due} is a running total over a flight. Otherwise it
   *     starts at 0 in each period, and is added up.
   */
  DeliveryTimes(long firstDay, boolean isFlight) {
    this.firstDay = firstDay;
    this.isFlight = isFlight;
    this.joinDue = isFlight ? Math::max : Long::sum;
  }

  /** Adds to a day what an order's totals have gained since an earlier row of the same period. */
  void addDay(long day, AdvertiserTotalsV4 row, AdvertiserTotalsV4 before) {
    while ((day - firstDay) / daysPerStep >= MOST_STEPS) {
      credited = inPairs(credited, Long::sum);
      due = inPairs(due, joinDue);
      daysPerStep *= 2;
    }
    int step = (int) Math.max(0, (day - firstDay) / daysPerStep);
    if (step >= credited.length) {
      credited = Arrays.copyOf(credited, step + 1);
      due = Arrays.copyOf(due, step + 1);
    }
    credited[step] += row.getCredited() - before.getCredited();
    long moreDue = orZero(row.getDue()) - (isFlight ? 0 : orZero(before.getDue()));
    due[step] = joinDue.applyAsLong(due[step], moreDue);
  }

  private static long[] inPairs(long[] steps, LongBinaryOperator join) {
    long[] pairs = new long[(steps.length + 1) / 2];
    for (int step = 0; step < steps.length; step++) {
      pairs[step / 2] = join.applyAsLong(pairs[step / 2], steps[step]);
    }
    return pairs;
  }

  /**
   * Adds to an hour of the day what an order's totals have gained since an earlier row.
   *
   * @param impressions the segment's impressions between the two rows. An order whose row does not
   *     count its matches has matched them all.
   */
  void addHour(int hour, AdvertiserTotalsV4 row, AdvertiserTotalsV4 before, long impressions) {
    if (servedByHour.length == 0) {
      servedByHour = new long[HOURS];
      matchedByHour = new long[HOURS];
    }
    servedByHour[hour] += row.getServed() - before.getServed();
    matchedByHour[hour] +=
        row.getMatched() == null ? impressions : row.getMatched() - orZero(before.getMatched());
  }

  private static long orZero(@Nullable Long count) {
    return count == null ? 0 : count;
  }

  /** The day on which a step begins. */
  public LocalDate dayOf(int step) {
    return LocalDate.ofEpochDay(firstDay + (long) step * daysPerStep);
  }

  /** The impressions credited in each step. */
  public long[] credited() {
    return credited;
  }

  /** The impressions that were due to a reservation by the end of each step. */
  public long[] dueSoFar() {
    long[] totals = due.clone();
    Arrays.parallelPrefix(totals, joinDue);
    return totals;
  }

  /** The assignments in each hour of the day. Empty unless some window was an hour or shorter. */
  public long[] servedByHour() {
    return servedByHour;
  }

  public long[] matchedByHour() {
    return matchedByHour;
  }
}

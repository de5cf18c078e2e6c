package io.admatch.core.internal.reservation.forecast;

import java.time.LocalDate;
import java.time.ZoneId;

/** The impressions of one local day of a recording. */
final class RecordedDay {
  final long epochDay;

  // The day's start and end, and the times of its first and last impression.
  final long start;
  final long end;
  long earliest = Long.MAX_VALUE;
  long latest = Long.MIN_VALUE;

  long impressions;

  /** By order number. Empty if the orders' matches are not counted by day. */
  final long[] matches;

  RecordedDay(LocalDate date, ZoneId zone, int orders) {
    epochDay = date.toEpochDay();
    start = 1000 * date.atStartOfDay(zone).toEpochSecond();
    end = 1000 * date.plusDays(1).atStartOfDay(zone).toEpochSecond();
    matches = new long[orders];
  }

  void add(long time) {
    impressions++;
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
  }

  int weekday() {
    return WeekCurve.weekdayOf(epochDay);
  }
}

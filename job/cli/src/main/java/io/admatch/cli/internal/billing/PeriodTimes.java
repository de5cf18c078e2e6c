package io.admatch.cli.internal.billing;

import io.admatch.schema.MetricsV3;
import java.util.Map;
import java.util.TreeMap;

/** Finds the {@link CoveredTime} of some periods. */
final class PeriodTimes {
  /**
   * A last period after a gap, with under this share of the one before it, is a stray timestamp's.
   */
  private static final double STRAY_SHARE = 0.01;

  private record Period(long end, long impressions) {}

  private final TreeMap<Long, Period> byStart = new TreeMap<>();
  private long firstShown = Long.MAX_VALUE;

  /** Takes the end of the period, or of its last window while it is open. */
  void add(MetricsV3 record, long impressions, boolean isShown) {
    long start = record.getPeriodStart().toEpochMilli();
    byStart.merge(
        start,
        new Period(record.getEnd().toEpochMilli(), impressions),
        (one, other) ->
            new Period(Math.max(one.end, other.end), one.impressions + other.impressions));
    firstShown = isShown ? Math.min(firstShown, start) : firstShown;
  }

  CoveredTime coveredTime() {
    long end = Long.MIN_VALUE;
    long previousImpressions = 0;
    for (Map.Entry<Long, Period> each : byStart.entrySet()) {
      Period period = each.getValue();
      if (each.getKey() <= end || period.impressions >= STRAY_SHARE * previousImpressions) {
        end = period.end;
        previousImpressions = period.impressions;
      }
    }
    return new CoveredTime(
        byStart.isEmpty() ? Long.MAX_VALUE : byStart.firstKey(), firstShown, end);
  }
}

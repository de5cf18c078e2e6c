package io.admatch.cli.internal.billing;

import io.admatch.core.Advertiser;
import io.admatch.schema.MetricsV3;
import java.util.Map;
import java.util.TreeMap;

/**
 * The time that some records cover, in epoch milliseconds.
 *
 * @param start of the first period that was counted
 * @param firstShown of the first that was asked for
 */
public record CoveredTime(long start, long firstShown, long end) {
  /** What an even pace by the clock calls for. A flight's count begins with the records. */
  public long due(Advertiser flight, long time) {
    double from = (double) Math.max(start, flight.start());
    return time >= flight.end()
        ? flight.flightCapacity()
        : Math.round(flight.flightCapacity() * Math.max(0, time - from) / (flight.end() - from));
  }

  /** Finds the {@link CoveredTime} of some periods. */
  static final class Builder {
    /**
     * A last period after a gap, with under this share of the one before it, is a stray
     * timestamp's.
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

    CoveredTime build() {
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
}

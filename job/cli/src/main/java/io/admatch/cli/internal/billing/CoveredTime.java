package io.admatch.cli.internal.billing;

import io.admatch.core.Advertiser;
import io.admatch.schema.MetricsV4;
import java.util.Map;
import java.util.TreeMap;

/**
 * The span of time that the metrics records cover, in epoch milliseconds.
 *
 * @param start the start of the first period that was counted, even if it is before the days asked
 *     for
 * @param firstShown the start of the first period on the days asked for
 * @param end the end of the last period, or of its last window while it is open
 */
public record CoveredTime(long start, long firstShown, long end) {
  /**
   * The impressions that an even pace by the clock calls for by the given time. A flight that began
   * before the first record is paced from that record, since its count begins there.
   */
  public long due(Advertiser flight, long time) {
    double from = (double) Math.max(start, flight.start());
    return time >= flight.end()
        ? flight.flightCapacity()
        : Math.round(flight.flightCapacity() * Math.max(0, time - from) / (flight.end() - from));
  }

  /** Works out the covered time from the periods of all segments. */
  static final class Builder {
    /**
     * A period that follows a gap, and has under this share of the impressions of the period
     * before, is taken to come from a stray timestamp. It does not extend the covered time.
     */
    private static final double STRAY_SHARE = 0.01;

    private record Period(long end, long impressions) {}

    private final TreeMap<Long, Period> byStart = new TreeMap<>();
    private long firstShown = Long.MAX_VALUE;

    /** Adds a PERIOD record, or the latest WINDOW record of a period that is still open. */
    void add(MetricsV4 record, long impressions, boolean isShown) {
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

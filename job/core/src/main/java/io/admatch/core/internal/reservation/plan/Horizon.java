package io.admatch.core.internal.reservation.plan;

import io.admatch.core.Advertiser;
import io.admatch.core.Instance;
import io.admatch.core.internal.reservation.forecast.WeekCurve;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.LongStream;

/**
 * The time that a plan covers, cut into <em>spans</em>. The cuts are where flights start and end,
 * so within a span the same orders compete throughout. A book with more such times than spans keeps
 * the cuts that matter most.
 */
public final class Horizon {
  /** A plan looks at least this far ahead for an order that has no end. */
  private static final long SHORTEST_OUTLOOK = 7 * WeekCurve.DAY;

  /** A limit for each period can bind on one day and not on another, so days are cut apart. */
  private static final int DAYS_CUT_FOR_LIMITS = 14;

  /** The spans' starts, and then the last span's end. */
  private final long[] cuts;

  /** The start of any one period. */
  private final long periodStart;

  private final long periodLength;

  private Horizon(long[] cuts, long periodStart, long periodLength) {
    this.cuts = cuts;
    this.periodStart = periodStart;
    this.periodLength = periodLength;
  }

  /**
   * Cuts the time from now until the last of some orders has ended.
   *
   * @param leastEnd a time that the horizon must reach even if all orders end sooner
   * @param period the period that includes now, or one near it
   */
  public static Horizon of(
      long now, long leastEnd, Instance period, List<Booking> bookings, int mostSpans) {
    long start = WeekCurve.clamp(period.start());
    long length = Math.max(1, WeekCurve.clamp(period.end()) - start);
    long end = Math.max(now + 1, WeekCurve.clamp(leastEnd));
    boolean hasLimits = false;
    Map<Long, Double> importance = new HashMap<>();
    for (Booking booking : bookings) {
      boolean isEndless = booking.end() >= WeekCurve.FARTHEST;
      long last =
          isEndless
              ? WeekCurve.clamp(Math.max(now, booking.start())) + Math.max(SHORTEST_OUTLOOK, length)
              : booking.end();
      end = Math.max(end, last);
      hasLimits |= booking.hasPeriodLimit();
      importance.merge(booking.start(), impressionsADay(booking, length), Double::sum);
      importance.merge(booking.end(), impressionsADay(booking, length), Double::sum);
    }
    for (int day = 1; hasLimits && length <= WeekCurve.DAY && day <= DAYS_CUT_FOR_LIMITS; day++) {
      importance.merge(start + day * WeekCurve.DAY, 1.0, Double::sum);
    }
    return new Horizon(mostImportant(importance, now, end, mostSpans - 1), start, length);
  }

  private static double impressionsADay(Booking booking, long periodLength) {
    return booking.isSponsorship()
        ? Advertiser.MAX_FLIGHT_CAPACITY
        : booking.flightGoal() == 0
            ? (double) booking.periodLimit() * WeekCurve.DAY / periodLength
            : (double) booking.flightGoal()
                * WeekCurve.DAY
                / ((double) booking.end() - booking.start());
  }

  /** Chooses the cuts between two times. A cut matters less the further ahead it is. */
  private static long[] mostImportant(Map<Long, Double> importance, long now, long end, int most) {
    PriorityQueue<Map.Entry<Long, Double>> chosen =
        new PriorityQueue<>(
            Map.Entry.<Long, Double>comparingByValue().thenComparing(Map.Entry.comparingByKey()));
    importance.forEach(
        (time, impressions) -> {
          if (time > now && time < end) {
            chosen.add(Map.entry(time, impressions / ((double) time - now + 3.0 * WeekCurve.DAY)));
            if (chosen.size() > most) {
              chosen.remove();
            }
          }
        });
    return LongStream.concat(LongStream.of(now, end), chosen.stream().mapToLong(Map.Entry::getKey))
        .sorted()
        .toArray();
  }

  int spans() {
    return cuts.length - 1;
  }

  long startOf(int span) {
    return cuts[span];
  }

  long endOf(int span) {
    return cuts[span + 1];
  }

  public long start() {
    return cuts[0];
  }

  long end() {
    return cuts[spans()];
  }

  /** The span that includes a time, or else the nearest span. */
  int spanAt(long time) {
    int found = Arrays.binarySearch(cuts, time);
    return Math.max(0, Math.min(spans() - 1, found >= 0 ? found : -found - 2));
  }

  /** The most that an order's limit for each period allows it in a millisecond, on average. */
  double limitPerMilli(Booking booking) {
    if (!booking.hasPeriodLimit()) {
      return Double.POSITIVE_INFINITY;
    }
    long start = WeekCurve.clamp(booking.start());
    long end = WeekCurve.clamp(booking.end());
    // A period of which the flight has only a part still allows the whole limit.
    long periods =
        Math.floorDiv(end - 1 - periodStart, periodLength)
            - Math.floorDiv(start - periodStart, periodLength)
            + 1;
    return (double) booking.periodLimit() * periods / Math.max(1, end - start);
  }

  public void write(ByteWriter out) {
    out.varLong(cuts.length);
    Arrays.stream(cuts).forEach(out::varLong);
    out.varLong(periodStart).varLong(periodLength);
  }

  public static Horizon read(ByteReader in) {
    long[] cuts = new long[in.length()];
    Arrays.setAll(cuts, i -> in.varLong());
    return new Horizon(cuts, in.varLong(), in.varLong());
  }
}

package io.admatch.core.internal.reservation.plan;

import io.admatch.core.Advertiser;
import io.admatch.core.Instance;
import io.admatch.core.internal.reservation.forecast.WeekCurve;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.TrafficClock;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.LongStream;

/**
 * The time that a plan covers, cut into <em>spans</em>. The cuts are where flights start and end,
 * and where asap orders reach their goals, so within a span the same orders compete throughout. A
 * book with more such times than spans keeps the cuts that matter most.
 */
public final class Horizon {
  /** A plan looks at least this far ahead for an order that has no end. */
  private static final long SHORTEST_OUTLOOK = 7 * WeekCurve.DAY;

  /**
   * Days are cut apart where an order can reach its limit or its goal on one day and not on
   * another.
   */
  private static final int DAYS_CUT_APART = 14;

  /** The further periods of a span are taken to be like this many first ones, a week of hours. */
  private static final int MOST_PERIODS_ADDED_UP = 168;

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
      long now, long leastEnd, Instance period, List<OrderDemand> demands, int mostSpans) {
    long start = TrafficClock.clamp(period.start());
    long length = Math.max(1, TrafficClock.clamp(period.end()) - start);
    long end = Math.max(now + 1, TrafficClock.clamp(leastEnd));
    boolean cutsDays = false;
    Map<Long, Double> importance = new HashMap<>();
    for (OrderDemand demand : demands) {
      Booking booking = demand.booking();
      boolean isEndless = booking.end() >= TrafficClock.FARTHEST;
      long last =
          isEndless
              ? TrafficClock.clamp(Math.max(now, booking.start()))
                  + Math.max(SHORTEST_OUTLOOK, length)
              : booking.end();
      end = Math.max(end, last);
      boolean finishesEarly = booking.isAsap() && booking.flightGoal() > 0;
      cutsDays |= booking.hasPeriodLimit() || finishesEarly;
      if (finishesEarly) {
        importance.merge(earliestFinish(demand, now, last), demand.matches().perDay(), Double::sum);
      }
      importance.merge(booking.start(), impressionsADay(booking, length), Double::sum);
      importance.merge(booking.end(), impressionsADay(booking, length), Double::sum);
    }
    for (int day = 1; cutsDays && length <= WeekCurve.DAY && day <= DAYS_CUT_APART; day++) {
      importance.merge(start + day * WeekCurve.DAY, 1.0, Double::sum);
    }
    return new Horizon(mostImportant(importance, now, end, mostSpans - 1), start, length);
  }

  /** This horizon's start and periods, cut for the given orders. */
  public Horizon cutFor(List<OrderDemand> demands, int mostSpans) {
    return of(
        start(),
        start(),
        new Instance("", periodStart, periodStart + periodLength),
        demands,
        mostSpans);
  }

  /** When an asap order reaches its goal if it gets every match, to within a minute. */
  private static long earliestFinish(OrderDemand demand, long now, long last) {
    long from = Math.max(now, demand.booking().start());
    long left = demand.booking().flightGoal() - demand.delivered();
    long tooEarly = from;
    long finish = last;
    while (finish - tooEarly > WeekCurve.HOUR / 60) {
      long middle = tooEarly + (finish - tooEarly) / 2;
      if (demand.matches().between(from, middle) < left) {
        tooEarly = middle;
      } else {
        finish = middle;
      }
    }
    return finish;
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

  /** How many of an order's matches between two times its limit for each period lets it have. */
  double withinLimit(OrderDemand demand, long from, long until) {
    Booking booking = demand.booking();
    WeekCurve matches = demand.matches();
    double all = matches.between(from, until);
    if (!booking.hasPeriodLimit() || all == 0) {
      return all;
    }
    double seen = 0;
    double allowed = 0;
    long start = from - Math.floorMod(from - periodStart, periodLength);
    for (int i = 0; i < MOST_PERIODS_ADDED_UP && start < until; i++, start += periodLength) {
      long end = start + periodLength;
      double ofPeriod =
          matches.between(Math.max(start, booking.start()), Math.min(end, booking.end()));
      double part = matches.between(Math.max(start, from), Math.min(end, until));
      seen += part;
      allowed += ofPeriod > booking.periodLimit() ? part * booking.periodLimit() / ofPeriod : part;
    }
    return seen > 0 ? all * allowed / seen : all;
  }

  /** The most that an order's limit for each period allows it in a millisecond, on average. */
  double limitPerMilli(Booking booking) {
    if (!booking.hasPeriodLimit()) {
      return Double.POSITIVE_INFINITY;
    }
    long start = TrafficClock.clamp(booking.start());
    long end = TrafficClock.clamp(booking.end());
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

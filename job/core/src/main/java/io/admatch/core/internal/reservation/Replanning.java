package io.admatch.core.internal.reservation;

import io.admatch.core.Instance;
import io.admatch.core.internal.beacon.SegmentBeacons;
import io.admatch.core.internal.ledger.FlightCounts;
import io.admatch.core.internal.reservation.forecast.Forecaster;
import io.admatch.core.internal.reservation.forecast.MatchForecast;
import io.admatch.core.internal.reservation.forecast.SampledImpression;
import io.admatch.core.internal.reservation.forecast.WeekCurve;
import io.admatch.core.internal.reservation.plan.Booking;
import io.admatch.core.internal.reservation.plan.DeliveryPlan;
import io.admatch.core.internal.reservation.plan.DeliveryPlanner;
import io.admatch.core.internal.reservation.plan.Horizon;
import io.admatch.core.internal.reservation.plan.OrderDemand;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a segment's delivery plan again as its traffic and roster change. Each impression does one
 * slice of the work, so no decision waits long, and the count of impressions alone decides when a
 * new plan takes over.
 *
 * <p>A plan in progress is saved as its input and the amount of work done. A restore does that work
 * again.
 */
final class Replanning {
  /** The work that one impression does, which takes about half a millisecond. */
  private static final long SLICE = 400_000;

  /** How many orders' forecasts one impression gathers. */
  private static final int ORDERS_IN_A_SLICE = 128;

  private static final int MOST_SPANS = 20;
  private static final int MOST_ROUNDS = 32;

  /** The sample is cut to about this many pairs of a row and an order that matches it. */
  private static final double MOST_MATCHES = 1_000_000;

  private static final int FEWEST_ROWS = 64;

  // A plan is made every hour, once there has been one impression for so many units of the last
  // plan's work. It is made sooner after a change, and at the latest after six hours.
  private static final long USUAL_WORK_PER_IMPRESSION = 500;
  private static final long WORK_PER_IMPRESSION_AFTER_A_CHANGE = SLICE / 8;
  private static final long LONGEST_PAUSE = 6 * WeekCurve.HOUR;

  private final ZoneId zone;
  private final FlightCounts flights;
  private final SegmentBeacons segmentBeacons;
  private final NavigableMap<String, ReservedOrder> orders;
  private final Forecaster forecaster;

  /** Gives each finished plan its number. */
  private final LongSupplier numbers;

  private @Nullable NumberedPlan plan;
  private boolean hasRosterChanged = true;

  // Of the plan that was begun last: the traffic's time and count then, and the work so far.
  private long begunAt;
  private long impressionsAtBeginning;
  private long work;

  // The input of the plan in progress. The demands are gathered in the sequence of their ids. Then
  // the horizon is cut for them, and the sample is taken.
  private @Nullable Horizon horizon;
  private List<OrderDemand> demands = new ArrayList<>();
  private @Nullable List<SampledImpression> sample;

  private @Nullable DeliveryPlanner planner;

  Replanning(
      ZoneId zone,
      FlightCounts flights,
      SegmentBeacons segmentBeacons,
      NavigableMap<String, ReservedOrder> orders,
      Forecaster forecaster,
      LongSupplier numbers) {
    this.numbers = numbers;
    this.zone = zone;
    this.flights = flights;
    this.segmentBeacons = segmentBeacons;
    this.orders = orders;
    this.forecaster = forecaster;
  }

  @Nullable NumberedPlan plan() {
    return plan;
  }

  void rosterChanged() {
    hasRosterChanged = true;
  }

  /** Does one impression's part of the work. The period is the one that the traffic is in. */
  void advance(Instance period) {
    if (horizon == null && isDue()) {
      begin(period);
    }
    if (horizon == null) {
      return;
    }
    if (sample == null && gatherDemands(horizon.start())) {
      horizon = horizon.cutFor(demands, MOST_SPANS);
      sample = takeSample();
    }
    if (sample != null) {
      work += SLICE;
      solve(horizon, sample);
    }
  }

  private boolean isDue() {
    long impressions = forecaster.impressions() - impressionsAtBeginning;
    long pause = Math.abs(forecaster.now() - begunAt);
    boolean hasChanged = hasRosterChanged || impressions > impressionsAtBeginning;
    return pause >= LONGEST_PAUSE
        || (pause >= WeekCurve.HOUR && impressions * USUAL_WORK_PER_IMPRESSION >= work)
        || (hasChanged
            && (work <= SLICE || impressions * WORK_PER_IMPRESSION_AFTER_A_CHANGE >= work));
  }

  private void begin(Instance period) {
    begunAt = forecaster.now();
    impressionsAtBeginning = forecaster.impressions();
    work = 0;
    hasRosterChanged = false;
    horizon = Horizon.of(begunAt, begunAt, period, List.of(), MOST_SPANS);
  }

  /** Gathers the next orders' demands, and returns whether it has had all. */
  private boolean gatherDemands(long start) {
    Collection<ReservedOrder> rest =
        demands.isEmpty()
            ? orders.values()
            : orders.tailMap(demands.get(demands.size() - 1).booking().id(), false).values();
    int limit = demands.size() + ORDERS_IN_A_SLICE;
    for (ReservedOrder order : rest) {
      if (demands.size() == limit) {
        return false;
      }
      Booking booking = order.booking();
      if (booking.wantsImpressionsAfter(start)) {
        MatchForecast forecast = order.forecast();
        long delivered =
            booking.flightGoal() == 0 ? 0 : flights.credited(booking.id(), booking.start());
        WeekCurve shown = forecast.expected().times(segmentBeacons.shareShown(booking.id()));
        demands.add(new OrderDemand(booking, delivered, shown, forecast.upside()));
      }
    }
    return true;
  }

  private List<SampledImpression> takeSample() {
    if (demands.size() < 2) {
      return List.of();
    }
    double matchesADay = 0;
    for (OrderDemand demand : demands) {
      matchesADay += demand.matches().perDay();
    }
    double rows = MOST_MATCHES * forecaster.allImpressions().perDay() / matchesADay;
    return forecaster.sample((int) Math.max(FEWEST_ROWS, rows));
  }

  private void solve(Horizon spans, List<SampledImpression> rows) {
    if (planner == null) {
      planner = new DeliveryPlanner(spans, demands, rows, zone, MOST_ROUNDS);
    }
    DeliveryPlan finished = planner.runUntil(work);
    if (finished != null) {
      plan = new NumberedPlan(numbers.getAsLong(), finished);
      work = planner.workDone();
      horizon = null;
      demands = new ArrayList<>();
      sample = null;
      planner = null;
    }
  }

  /**
   * Writes the state, without the newest plan itself.
   *
   * <pre>
   * whether there is a plan, and if so its number; whether the roster has changed
   * of the plan that was begun last: its time, the impressions then, its work
   * whether it is in progress; if so, its horizon, its demands, and any sample
   * </pre>
   */
  void write(ByteWriter out) {
    out.flag(plan != null);
    if (plan != null) {
      out.varLong(plan.number());
    }
    out.flag(hasRosterChanged).varLong(begunAt).varLong(impressionsAtBeginning).varLong(work);
    out.flag(horizon != null);
    if (horizon != null) {
      horizon.write(out);
      out.varLong(demands.size());
      demands.forEach(demand -> demand.write(out));
      out.flag(sample != null);
      if (sample != null) {
        out.varLong(sample.size());
        sample.forEach(row -> row.write(out));
      }
    }
  }

  void read(ByteReader in, LongFunction<NumberedPlan> plans) {
    plan = in.flag() ? plans.apply(in.varLong()) : null;
    hasRosterChanged = in.flag();
    begunAt = in.varLong();
    impressionsAtBeginning = in.varLong();
    work = in.varLong();
    if (in.flag()) {
      horizon = Horizon.read(in);
      for (int left = in.length(); left > 0; left--) {
        demands.add(OrderDemand.read(in));
      }
      if (in.flag()) {
        sample = Stream.generate(() -> SampledImpression.read(in)).limit(in.length()).toList();
        solve(horizon, sample);
      }
    }
  }
}

package io.admatch.core.internal.reservation.plan;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import io.admatch.core.Advertiser;
import io.admatch.core.Instance;
import io.admatch.core.Reservation;
import io.admatch.core.internal.ledger.Targeting;
import io.admatch.core.internal.reservation.forecast.Projection;
import io.admatch.core.internal.reservation.forecast.RecordedTraffic;
import io.admatch.core.internal.reservation.forecast.SampledImpression;
import io.admatch.core.internal.reservation.forecast.WeekCurve;
import io.admatch.core.internal.util.Periods;
import io.admatch.core.internal.util.TrafficClock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the job's delivery plan for one segment from a recording, and judges booked and proposed
 * orders by it. It has more time than the job, and so uses a larger sample and more rounds.
 */
public final class BookForecast {
  /** An order without an end is judged over this many days. */
  public static final int DAYS_WITHOUT_AN_END = 28;

  /** No order is judged further ahead than this. */
  public static final int MOST_DAYS = 1000;

  private static final int MOST_SPANS = 48;
  private static final int MOST_ROUNDS = 80;

  // The samples are cut to about this many pairs of a row and an order that matches it.
  private static final double MATCHES_OF_THE_PLAN = 2_000_000;
  private static final double MATCHES_OF_ALL_DAYS = 30_000_000;
  private static final int FEWEST_ROWS = 256;

  /** A booked goal fits if no more than this share of it is missing. A plan is no more exact. */
  private static final double TOLERANCE = 0.005;

  private final RecordedTraffic traffic;
  private final Projection projection;
  private final Periods periods;
  private final long from;
  private final int bookedOrders;

  /** By order number. */
  private final List<OrderDemand> demands = new ArrayList<>();

  /** The booked reservations that still want impressions. */
  private final List<OrderDemand> reservations = new ArrayList<>();

  private final Horizon horizon;
  private final List<SampledImpression> sample;
  private final DeliveryPlan plan;
  private final Map<String, Claim> claims = new HashMap<>();

  /**
   * Makes the plan.
   *
   * @param traffic has counted the booked orders, and after those the proposed ones
   * @param delivered gives what a booked order had been credited in its flight at some time
   * @param deliveredAt that time, which is not after the first day's start. From then until the
   *     first day, each order is taken to keep its pace.
   */
  public BookForecast(
      RecordedTraffic traffic,
      Projection projection,
      int bookedOrders,
      Periods periods,
      LocalDate firstDay,
      ToLongFunction<Advertiser> delivered,
      long deliveredAt) {
    this.traffic = traffic;
    this.projection = projection;
    this.periods = periods;
    this.bookedOrders = bookedOrders;
    this.from = 1000 * firstDay.atStartOfDay(periods.zone()).toEpochSecond();
    for (WeekCurve matches : projection.matches(from)) {
      Advertiser order = traffic.orders().get(demands.size());
      boolean isBooked = demands.size() < bookedOrders;
      OrderDemand demand =
          new OrderDemand(
              Booking.of(order, Targeting.parse(order.requiredTags())),
              isBooked ? keepingPace(order, matches, delivered.applyAsLong(order), deliveredAt) : 0,
              matches,
              1);
      demands.add(demand);
      if (isBooked && order.reservation() != null && demand.booking().wantsImpressionsAfter(from)) {
        reservations.add(demand);
      }
    }
    horizon = horizonOf(reservations);
    sample = projection.sample(rowsFor(MATCHES_OF_THE_PLAN));
    DeliveryPlanner planner =
        new DeliveryPlanner(horizon, reservations, sample, periods.zone(), MOST_ROUNDS);
    plan = requireNonNull(planner.runUntil(Long.MAX_VALUE));
    planner.claims().forEach(claim -> claims.put(claim.demand.booking().id(), claim));
  }

  /** The plan gives orders without an end as long as any order is judged. */
  private Horizon horizonOf(List<OrderDemand> planned) {
    long end =
        demands.stream().mapToLong(demand -> endOf(demand.booking())).reduce(from, Math::max);
    return Horizon.of(from, end, periods.instanceAt("", from), planned, MOST_SPANS);
  }

  /** What an order will have by the first day, if it keeps its pace from an earlier time on. */
  private long keepingPace(Advertiser order, WeekCurve matches, long delivered, long time) {
    long start = Math.max(time, order.start());
    double meanwhile = matches.between(start, Math.min(from, order.end()));
    long left = Math.max(0, order.flightCapacity() - delivered);
    if (order.flightCapacity() == 0 && order.capacity() == Advertiser.MAX_CAPACITY) {
      return delivered + (start == Long.MIN_VALUE ? 0 : Math.round(meanwhile));
    }
    if (left == 0 || meanwhile == 0) {
      return order.flightCapacity() == 0 ? 0 : delivered;
    }
    double more =
        order.reservation() == Reservation.ASAP
            ? meanwhile
            : left * meanwhile / matches.between(start, order.end());
    return delivered + Math.min(left, Math.round(more));
  }

  private int rowsFor(double matches) {
    return (int) Math.max(FEWEST_ROWS, matches / projection.ordersPerImpression());
  }

  private long startOf(Booking booking) {
    return Math.max(from, booking.start());
  }

  private long endOf(Booking booking) {
    return booking.end() == Long.MAX_VALUE
        ? TrafficClock.clamp(startOf(booking)) + DAYS_WITHOUT_AN_END * WeekCurve.DAY
        : booking.end();
  }

  /** The booked reservations that are expected to end below their goals, without contenders. */
  public List<OrderForecast> shortfalls() {
    return IntStream.range(0, bookedOrders)
        .mapToObj(number -> booked(number, List.of()))
        .filter(order -> Boolean.FALSE.equals(order.fits()))
        .toList();
  }

  /** Up to three orders that take most of a booked reservation's matches, if it is in danger. */
  public List<String> rivalsOf(String id) {
    return plan.of(id).rivals();
  }

  /** The days on which any proposed order is in flight. */
  public List<Instance> proposedDays() {
    List<Booking> proposed =
        demands.subList(bookedOrders, demands.size()).stream().map(OrderDemand::booking).toList();
    Periods days = new Periods(Duration.ofDays(1), periods.zone());
    return Stream.iterate(days.instanceAt("", from), day -> days.instanceAt("", day.end()))
        .limit(MOST_DAYS)
        .filter(
            day ->
                proposed.stream()
                    .anyMatch(order -> order.start() < day.end() && endOf(order) > day.start()))
        .toList();
  }

  /**
   * Judges all orders, the booked ones first.
   *
   * @param onDay is called for each of the {@link #proposedDays} once it is done
   */
  public List<OrderForecast> orders(Runnable onDay) {
    List<Availability.Room> rooms = rooms(onDay);
    Contention contention = new Contention(reservations, sample, horizon);
    List<OrderForecast> orders = new ArrayList<>();
    for (int number = 0; number < demands.size(); number++) {
      Booking booking = demands.get(number).booking();
      List<OrderForecast.Contender> contending =
          contention.of(demands.get(number), startOf(booking), endOf(booking));
      orders.add(
          number < bookedOrders
              ? booked(number, contending)
              : proposed(number, rooms.get(number - bookedOrders), contending));
    }
    return orders;
  }

  private List<Availability.Room> rooms(Runnable onDay) {
    List<OrderDemand> proposed =
        demands.subList(bookedOrders, demands.size()).stream()
            .map(
                demand ->
                    new OrderDemand(
                        demand.booking().until(endOf(demand.booking())), 0, demand.matches(), 1))
            .toList();
    Availability availability = new Availability(reservations, proposed, plan, horizon);
    List<Instance> days = proposedDays();
    int rows = rowsFor(MATCHES_OF_ALL_DAYS / Math.max(WeekCurve.DAYS, days.size()));
    days.stream()
        .collect(
            groupingBy(
                day -> Instant.ofEpochMilli(day.start()).atZone(periods.zone()).getDayOfWeek(),
                TreeMap::new,
                Collectors.toList()))
        .forEach(
            (weekday, alike) ->
                availability.addDays(alike, projection.sample(weekday, rows), onDay));
    return availability.rooms();
  }

  private OrderForecast booked(int number, List<OrderForecast.Contender> contending) {
    Advertiser order = traffic.orders().get(number);
    OrderDemand demand = demands.get(number);
    Long goal = goalOf(number);
    Claim claim = claims.get(order.id());
    Long outlook = order.reservation() == null ? null : demand.delivered();
    Boolean fits = null;
    if (claim != null && order.flightCapacity() > 0) {
      long most = demand.delivered() + Math.round(claim.reachable());
      fits = most >= (1 - TOLERANCE) * order.flightCapacity();
      outlook = fits ? Math.max(demand.delivered(), order.flightCapacity()) : most;
    } else if (claim != null) {
      // The plan may go on for longer than this order is judged.
      outlook =
          demand.delivered()
              + Math.round(
                  plan.of(order.id())
                      .planned()
                      .of(demand.matches(), startOf(demand.booking()), endOf(demand.booking())));
      fits = goal == null ? null : claim.reachable() >= (1 - TOLERANCE) * claim.needed;
      outlook =
          goal == null
              ? outlook
              : Boolean.TRUE.equals(fits) ? goal : (Long) Math.min(goal, outlook);
    }
    return new OrderForecast(
        order,
        /* isProposed= */ false,
        goal,
        matched(demand),
        outlook,
        null,
        null,
        fits,
        contending,
        traffic.matches(number),
        projection.isIrregular(number, demand.matches()));
  }

  private OrderForecast proposed(
      int number, Availability.Room room, List<OrderForecast.Contender> contending) {
    OrderDemand demand = demands.get(number);
    Long goal = goalOf(number);
    return new OrderForecast(
        traffic.orders().get(number),
        /* isProposed= */ true,
        goal,
        matched(demand),
        null,
        Math.round(room.available),
        Math.round(room.possible),
        goal == null ? null : Math.round(room.withinLimit) >= goal,
        contending,
        traffic.matches(number),
        projection.isIrregular(number, demand.matches()));
  }

  private long matched(OrderDemand demand) {
    return Math.round(demand.matches().between(startOf(demand.booking()), endOf(demand.booking())));
  }

  private @Nullable Long goalOf(int number) {
    Booking booking = demands.get(number).booking();
    // Only a reservation has its capacity as a goal.
    if (booking.flightGoal() > 0
        || !booking.hasPeriodLimit()
        || traffic.orders().get(number).reservation() == null) {
      return booking.flightGoal() > 0 ? booking.flightGoal() : null;
    }
    Booking judged = booking.until(endOf(booking));
    return Math.round(
        horizon.limitPerMilli(judged) * Math.max(0, (double) judged.end() - startOf(judged)));
  }
}

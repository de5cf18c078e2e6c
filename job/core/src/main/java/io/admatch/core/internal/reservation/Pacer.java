package io.admatch.core.internal.reservation;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Advertiser;
import io.admatch.core.Progress;
import io.admatch.core.Reservation;
import io.admatch.core.internal.beacon.WaitingGate;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.reservation.forecast.MatchForecast;
import io.admatch.core.internal.reservation.plan.OrderPlan;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * Step 3 of delivering a reservation: compares its delivery in one period with the plan. The plan
 * says only how to weigh the order's matches from span to span. How many the order needs follows
 * from what is really left of its goal, so an outdated plan cannot make it overshoot or stop.
 */
final class Pacer {
  // A capacity is a quarter above the period's part of the goal, and half its square root, so that
  // a cheap day can make up for a dear one.
  private static final double SLACK = 0.25;
  private static final double SLACK_PER_ROOT = 0.5;

  /** The room of further periods is extrapolated. */
  private static final int MOST_PERIODS_AHEAD = 56;

  // An order leans towards the times at which others want less of its matches, because they are
  // cheaper then. A sold-out time gets this share of the weight of an unsold one.
  private static final double LEAN_WHEN_SOLD_OUT = 0.2;
  private static final double MOST_LEAN = 1.6;

  final Order order;
  final PeriodGoal goal;
  private final Ledger ledger;
  private final Reservations reservations;
  private final WaitingGate waitingGate;
  private @Nullable ReservedOrder reserved;

  /** The progress of a goal for this period alone. A flight's is in its {@link ReservedOrder}. */
  private @Nullable FlightProgress periodProgress;

  /** What the periods after this one can take, within the limit for each. */
  private double laterRoom;

  /** Whether the order had been stopped when an impression last had it looked at. */
  private boolean isStopped;

  private ProgressEstimate estimate = ProgressEstimate.UNKNOWN;

  /**
   * The paces that an order's bid has to keep to.
   *
   * @param main towards the goal of its flight, or else of its period
   * @param ceiling towards its capacity in this period, which it must not use up too early
   * @param floor towards what it must have in this period, because later periods are limited
   * @param matched the matches that have come towards the goal
   * @param usable the matches over which the rest of the goal is spread
   */
  record Paces(Pace main, Pace ceiling, Pace floor, double matched, double usable) {}

  Pacer(Order order, Ledger ledger, Reservations reservations, WaitingGate waitingGate) {
    this.waitingGate = waitingGate;
    this.order = order;
    this.goal = new PeriodGoal(order, ledger);
    this.ledger = ledger;
    this.reservations = reservations;
  }

  /** Takes in the order's terms, and returns whether its capacity and bid must be set again. */
  boolean follow(Advertiser terms) {
    boolean hasChanged = goal.follow(terms) || isStopped != goal.isStopped();
    if (hasChanged && periodProgress != null) {
      periodProgress.paceAfresh();
    }
    return hasChanged;
  }

  /**
   * Returns whether the order has been stopped. It must not be paced then, because its {@link
   * FlightProgress} may belong to its next flight.
   */
  boolean updateStopped() {
    isStopped = goal.isStopped();
    return isStopped;
  }

  ReservedOrder reserved() {
    if (reserved == null || reserved.isForgotten) {
      reserved = reservations.find(order);
    }
    reserved.useUntil(ledger.end);
    return reserved;
  }

  boolean isAsap() {
    return requireNonNull(order.reservation).kind() == Reservation.ASAP;
  }

  /** What is left of the goal, once the waiting assignments that will be shown are taken off. */
  long left() {
    return Math.max(
        0,
        goal.left()
            - Math.round(
                goal.isOfAFlight()
                    ? waitingGate.expected(order)
                    : waitingGate.expectedInPeriod(order)));
  }

  /** What the order has been credited in this period, and what it can expect to be. */
  private long countedInPeriod() {
    return order.credited() + Math.round(waitingGate.expectedInPeriod(order));
  }

  boolean hasRoom() {
    return countedInPeriod() < order.capacity() && left() > 0;
  }

  /** Whether the order would have room if none of its waiting assignments were shown. */
  boolean mayGetRoomBack() {
    return order.credited() < order.capacity() && goal.left() > 0;
  }

  /** Whether the order is full in this period, although its terms would allow it more. */
  boolean isHeldBackByCapacity() {
    return !hasRoom() && left() > 0 && order.capacity() < goal.limit();
  }

  /** The order's capacity in this period: its part of what is left of the goal, and some slack. */
  int capacity(long trafficTime, OrderPlan plan) {
    goal.prorate(trafficTime);
    if (!goal.isOfAFlight()) {
      return (int) Math.max(order.credited(), Math.min(goal.impressions(), goal.limit()));
    }
    MatchForecast forecast = reserved().forecast();
    laterRoom = laterRoom(forecast, plan);
    // A file that is out of time order may have gone past the period before the period opens.
    long now = Math.max(goal.start(), trafficTime < ledger.end ? trafficTime : ledger.start);
    MatchesToCome all =
        MatchesToCome.of(forecast, plan, now, goal.end(), reserved().flight.matchesOfThisPace());
    double left = (double) left();
    double plannedInPeriod =
        plan.planned().of(forecast.expected(), Math.max(now, ledger.start), endInPeriod());
    double usable = all.usableShare() * all.planned();
    double part =
        plannedInPeriod >= usable || isAsap()
            ? left
            : lean(plan, now, all) * left * plannedInPeriod / usable;
    double room = Math.max(part * (1 + SLACK) + SLACK_PER_ROOT * Math.sqrt(part), left - laterRoom);
    // An order that has outgrown its capacity gets a good deal more, so that this happens rarely.
    room = Math.max(room, isHeldBackByCapacity() ? 1 + SLACK * order.credited() : 0);
    return (int)
        Math.max(
            order.credited(),
            Math.min(goal.limit(), countedInPeriod() + Math.min(left, Math.ceil(room))));
  }

  private long endInPeriod() {
    return Math.min(goal.end(), ledger.end);
  }

  private double laterRoom(MatchForecast forecast, OrderPlan plan) {
    if (!goal.hasLimit()) {
      return Double.POSITIVE_INFINITY;
    }
    long length = ledger.end - ledger.start;
    double room = 0;
    long from = ledger.end;
    for (int ahead = 0; ahead < MOST_PERIODS_AHEAD && from < goal.end(); ahead++, from += length) {
      long until = Math.min(goal.end(), from + length);
      room +=
          Math.min(
              goal.limit(),
              waitingGate.shareShown(order)
                  * plan.obtainable().of(forecast.expected(), from, until));
    }
    return room + goal.limit() * Math.max(0, Math.ceil(((double) goal.end() - from) / length));
  }

  /** Looks at how the order stands now. The time must be before the end of its goal. */
  Paces review(long trafficTime, OrderPlan plan) {
    MatchForecast forecast = reserved().forecast();
    FlightProgress progress = progress();
    double newMatches = progress.count(reserved().matches(), trafficTime, goal.start(), goal.end());
    long now = Math.max(trafficTime, goal.start());
    MatchesToCome all =
        MatchesToCome.of(forecast, plan, now, goal.end(), progress.matchesOfThisPace());
    Pace main = mainPace(progress, newMatches, plan, now, all);
    double shown = waitingGate.shareShown(order);
    long counted = countedInPeriod();

    double matchedInPeriod = (double) ledger.matched(order);
    long nowInPeriod = Math.max(now, ledger.start);
    double toComeInPeriod =
        Math.min(all.usable(), forecast.expected().between(nowInPeriod, endInPeriod()));
    double owedInPeriod =
        goal.isOfAFlight() ? Math.min(order.capacity(), counted + main.left() - laterRoom) : 0;
    double reliableInPeriod =
        owedInPeriod > 0
            ? MatchesToCome.of(forecast, plan, nowInPeriod, endInPeriod(), matchedInPeriod)
                .reliable()
            : 0;
    estimate =
        new ProgressEstimate(
            now,
            progress.matches(),
            all.expected(),
            progress.creditedBefore(),
            deliveredOrExpected(main.left()),
            shown * all.obtainable(),
            forecast.upside(),
            goal.isOfAFlight() ? limitedRoom(forecast, counted) : Double.POSITIVE_INFINITY);
    return new Paces(
        main,
        Pace.even(
            order.capacity(), (double) counted, shown * matchedInPeriod, shown * toComeInPeriod),
        Pace.even(
            Math.max(0, owedInPeriod),
            (double) counted,
            shown * matchedInPeriod,
            shown * reliableInPeriod),
        progress.matches(),
        all.usable());
  }

  /** A first day's forecast says too little of the later periods' room. */
  private double limitedRoom(MatchForecast forecast, long counted) {
    return forecast.daysWatched() < 1
        ? Double.POSITIVE_INFINITY
        : (double) (goal.limit() - counted) + laterRoom;
  }

  private long deliveredOrExpected(double left) {
    return Math.max(goal.delivered(), goal.impressions() - (long) left);
  }

  private FlightProgress progress() {
    if (goal.isOfAFlight()) {
      return reserved().flight;
    }
    if (periodProgress == null) {
      periodProgress = new FlightProgress();
      periodProgress.beginAnother(reserved().matches());
    }
    return periodProgress;
  }

  private Pace mainPace(
      FlightProgress progress, double newMatches, OrderPlan plan, long now, MatchesToCome all) {
    // The share of what is left of the goal that one match should bring now.
    double usable = all.usableShare() * all.planned();
    double perMatch = usable > 0 ? plan.planned().at(now) / usable : 1;
    double left = (double) left();
    long delivered = deliveredOrExpected(left);
    double shown = waitingGate.shareShown(order);
    progress.advance(usable > 0 ? newMatches * (perMatch - 1 / all.usable()) : 0, delivered);
    boolean needsAll = left > 0 && left >= shown * all.reliable();
    if (needsAll) {
      progress.keepLead(goal.impressions(), delivered, all.usable());
    }
    return new Pace(
        (double) (goal.impressions() - progress.creditedAtPaceReset()),
        left,
        progress.target(goal.impressions(), all.usable()) - delivered,
        Math.min(1, lean(plan, now, all) * left * perMatch / shown),
        needsAll,
        (left - shown * all.obtainable()) / goal.impressions());
  }

  /** The factor on the order's rate for how little others want its matches now. */
  private static double lean(OrderPlan plan, long now, MatchesToCome all) {
    double usual = all.expected() > 0 ? all.obtainable() / all.expected() : 1;
    double factor = ease(plan.obtainable().at(now)) / ease(usual);
    return Math.max(1 / MOST_LEAN, Math.min(MOST_LEAN, factor));
  }

  private static double ease(double obtainableShare) {
    return LEAN_WHEN_SOLD_OUT + (1 - LEAN_WHEN_SOLD_OUT) * obtainableShare;
  }

  /** The order's progress as of a time since its last review. */
  Progress progressAt(long now) {
    long delivered = goal.deliveredByPeriodsEnd();
    if (!goal.exists()) {
      return new Progress(null, delivered, null, null);
    }
    boolean isOver = now >= goal.end();
    long wanted = goal.impressions();
    return new Progress(
        wanted,
        delivered,
        isOver ? wanted : estimate.due(wanted, now, goal.end()),
        isStopped || isOver
            ? delivered
            : Math.max(delivered, estimate.outlook(wanted, now, goal.end())));
  }

  void write(ByteWriter out) {
    goal.write(out);
    estimate.write(out.real(laterRoom).flag(isStopped));
    out.flag(periodProgress != null);
    if (periodProgress != null) {
      periodProgress.write(out);
    }
  }

  void read(ByteReader in) {
    goal.read(in);
    laterRoom = in.real();
    if (in.version() < Auction.FIRST_FORMAT_WITH_PLANS) {
      in.skip(1, 0); // The number of matches at which release 3 would have raised the capacity.
      isStopped = in.flag();
      estimate = ProgressEstimate.readRelease3(in);
      return;
    }
    isStopped = in.flag();
    estimate = ProgressEstimate.read(in);
    if (in.flag()) {
      periodProgress = new FlightProgress();
      periodProgress.read(in);
    }
  }
}

package io.admatch.core.internal.reservation.plan;

import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import java.util.List;
import java.util.stream.Stream;

/**
 * One order's part of a delivery plan.
 *
 * @param planned the share of its matches that the order is to get
 * @param obtainable the share that it could get without taking any from the orders of its own or an
 *     earlier tier
 * @param outlook what it is expected to end with, as of the plan's start; -1 without a flight goal
 * @param rivals the ids of up to three orders that take most of its matches, if it is in danger of
 *     falling short
 */
public record OrderPlan(
    SpanShares planned,
    SpanShares obtainable,
    DailyDelivery days,
    long outlook,
    List<String> rivals) {
  /** Stands for the plan of an order that no plan knows yet. */
  public static final OrderPlan NONE =
      new OrderPlan(SpanShares.ALL, SpanShares.ALL, new DailyDelivery(0, List.of()), -1, List.of());

  static OrderPlan of(Claim claim, Horizon horizon, PlanDays days, List<String> rivals) {
    OrderDemand demand = claim.demand;
    SpanShares planned = SpanShares.of(horizon, claim.firstSpan, claim.planned);
    long goal = demand.booking().flightGoal();
    return new OrderPlan(
        planned,
        SpanShares.of(horizon, claim.firstSpan, claim.obtainable),
        days.of(demand, planned, horizon),
        goal == 0 ? -1 : outlook(goal, demand.delivered(), claim.reachable(), demand.upside()),
        rivals);
  }

  /**
   * What an order is expected to end with. That is its goal, unless the goal is out of reach even
   * with the upside of its forecast and one standard deviation of luck.
   *
   * @param obtainable the impressions that the order can expect to get if it takes all that it can
   */
  public static long outlook(long goal, long delivered, double obtainable, double upside) {
    boolean isInReach = delivered + upside * obtainable + Math.sqrt(obtainable) >= goal;
    return isInReach ? Math.max(goal, delivered) : delivered + (long) obtainable;
  }

  void write(ByteWriter out) {
    planned.write(out);
    obtainable.write(out);
    days.write(out);
    out.varLong(outlook + 1).varLong(rivals.size());
    rivals.forEach(out::text);
  }

  static OrderPlan read(ByteReader in, Horizon horizon) {
    return new OrderPlan(
        SpanShares.read(in, horizon),
        SpanShares.read(in, horizon),
        DailyDelivery.read(in),
        in.varLong() - 1,
        Stream.generate(in::text).limit(in.length()).toList());
  }
}

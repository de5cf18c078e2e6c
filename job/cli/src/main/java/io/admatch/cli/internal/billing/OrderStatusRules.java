package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNull;

import io.admatch.cli.internal.billing.OrderStatus.State;
import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import io.admatch.core.Progress;
import io.admatch.formats.internal.values.Texts;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides an order's status as of the end of the records. The roster may have changed since the
 * records were written, so where the two disagree the records win.
 *
 * @param hasAllRecords whether it is certain that nothing was delivered before the first record
 */
record OrderStatusRules(
    OrderTotals order, CoveredTime coveredTime, ZoneId zone, boolean hasAllRecords) {
  /** A running flight is on its pace if it lacks no more than this share of what is due. */
  private static final double TOLERANCE = 0.01;

  private static final long SILENCE_MILLIS = Duration.ofDays(1).toMillis();

  OrderStatus status() {
    Advertiser terms = order.terms;
    EarlierFlight earlier = order.earlierFlight();
    if (earlier != null && canJudge(earlier) && (earlier.fellShort() || !order.hasRecords())) {
      return ofEarlierFlight(earlier);
    }
    if (order.progress != null && order.progress.goal() != null) {
      return ofReservation(order.progress);
    }
    if (terms == null) {
      return withoutGoal("It is no longer on the roster.");
    }
    if (!order.hasRecords()
        && (terms.start() >= coveredTime.end() || terms.end() <= coveredTime.firstShown())) {
      return order.invoice().isEmpty()
          ? outsideTheRecords(terms)
          : withoutGoal("That is of another flight than the roster's.");
    }
    if (terms.flightCapacity() > 0) {
      return ofFlight(terms);
    }
    return order.hasPeriodGoals()
        ? withGoal(State.AT_RISK, terms.capacity(), 0, terms.capacity(), null)
        : withoutGoal(terms.paused() ? "It is paused." : order.shortfall.causeOfBrake());
  }

  /** A flight that is no reservation has no count in the records, so they must cover all of it. */
  private boolean canJudge(EarlierFlight earlier) {
    return earlier.goal() != null
        && (earlier.progress != null
            || hasAllRecords
            || requireNonNull(earlier.flight).from() >= coveredTime.start());
  }

  private OrderStatus ofEarlierFlight(EarlierFlight earlier) {
    long goal = requireNonNull(earlier.goal());
    Flight flight = earlier.flight;
    State state = earlier.fellShort() ? State.SHORT : State.IN_FULL;
    String cause = "These figures are of its earlier flight; the roster has a later one.";
    if (state == State.SHORT && flight != null && flight.wasCutShort()) {
      cause =
          "A renewal was published at %s, and stopped this flight, which would have ended at %s. To deliver the rest, book it as an order of its own."
              .formatted(
                  Texts.time(flight.replacedAt(), zone), Texts.time(flight.terms().end(), zone));
    } else if (state == State.SHORT && flight == null && wasRunning(earlier)) {
      Advertiser terms = requireNonNull(order.terms);
      boolean mayGoOn = !order.hasRecords() && terms.flightCapacity() == goal;
      state = mayGoOn ? State.UNKNOWN : state;
      cause =
          mayGoOn
              ? "The roster now starts it at %s. If only its start was moved, it goes on then. If that row is a renewal, it has stopped this flight."
                  .formatted(Texts.time(terms.start(), zone))
              : cause + " If that was published before this flight's end, it stopped this flight.";
    }
    boolean isOver = state != State.UNKNOWN;
    if (state == State.SHORT
        && hasAllRecords
        && flight != null
        && !flight.wasCutShort()
        && earlier.matched >= Math.max(1, earlier.delivered)
        && earlier.matched < goal) {
      cause = "Only %s matched. %s".formatted(Figures.count(earlier.matched, "impression"), cause);
    }
    if (order.hasRecords()) {
      cause +=
          " The later flight has had %s.".formatted(Figures.count(order.delivered(), "impression"));
    }
    return new OrderStatus(
        order,
        state,
        goal,
        earlier.delivered,
        isOver ? goal : null,
        isOver ? earlier.delivered : null,
        cause,
        earlier);
  }

  /** Whether a reservation's last record left a part of its flight to come. */
  private static boolean wasRunning(EarlierFlight earlier) {
    Progress last = earlier.progress;
    return last != null
        && requireNonNull(last.due()) < (1 - TOLERANCE) * requireNonNull(last.goal());
  }

  /** The status of an order that has ended before the records, or that begins after them. */
  private OrderStatus outsideTheRecords(Advertiser terms) {
    Long goal = terms.flightCapacity() == 0 ? null : terms.flightCapacity();
    PlanHistory plan = order.plan();
    Long outlook =
        plan == null || goal == null || terms.paused() || terms.start() < coveredTime.end()
            ? null
            : plan.outlook();
    String rivals = rivalsInWords(State.AT_RISK);
    return goal != null && outlook != null && outlook < goal
        ? new OrderStatus(
            order,
            State.AT_RISK,
            goal,
            0,
            0L,
            outlook,
            "It has not begun. "
                + (rivals.isEmpty() ? "Its matches or its capacity will not be enough." : rivals))
        : new OrderStatus(order, State.IDLE, goal, 0, null, outlook, "");
  }

  private String rivalsInWords(State state) {
    PlanHistory plan = order.plan();
    List<String> rivals =
        plan == null ? List.of() : state == State.SHORT ? plan.usualRivals() : plan.latestRivals();
    return rivals.isEmpty()
        ? ""
        : "It competes for its matches with " + Texts.firstFew(rivals) + ".";
  }

  private OrderStatus withoutGoal(String remark) {
    return new OrderStatus(
        order,
        State.NO_GOAL,
        null,
        order.hasRecords()
            ? order.credited
            : order.invoice().stream().mapToLong(InvoiceLine::credited).sum(),
        null,
        null,
        remark);
  }

  private OrderStatus ofReservation(Progress progress) {
    Advertiser terms = order.terms;
    long goal = requireNonNull(progress.goal());
    long due = requireNonNull(progress.due());
    long delivered = progress.delivered();
    if (!order.isFlight()) {
      return isSilent() && !order.missedAPeriod
          ? ofPeriodGoalsWithoutTraffic(goal, delivered, due)
          : withGoal(
              order.missedAPeriod
                  ? State.SHORT
                  : progress.atRisk() ? State.AT_RISK : State.ON_TRACK,
              goal,
              delivered,
              due,
              progress.outlook());
    }
    if (terms == null ? isSilent() : terms.end() <= coveredTime.end()) {
      return withGoal(State.SHORT, goal, delivered, goal, delivered);
    }
    if (terms != null
        && !isSilent()
        && !terms.paused()
        && terms.start() >= order.listedUntil
        && delivered < goal) {
      return beforeMovedStart(goal, delivered);
    }
    if (terms != null && isSilent()) {
      // The last record's due count is outdated, so it is carried forward by the clock.
      double shareElapsed =
          (double) (coveredTime.end() - silentSince()) / (terms.end() - silentSince());
      return withGoal(
          State.AT_RISK, goal, delivered, due + Math.round((goal - due) * shareElapsed), null);
    }
    return withGoal(
        progress.atRisk() ? State.AT_RISK : State.ON_TRACK,
        goal,
        delivered,
        due,
        progress.outlook());
  }

  /** The period from which a flight was moved expects no more of it, but the plan looks further. */
  private OrderStatus beforeMovedStart(long goal, long delivered) {
    PlanHistory plan = order.plan();
    Long outlook = plan == null ? null : plan.outlook();
    State state = outlook != null && outlook < goal ? State.AT_RISK : State.ON_TRACK;
    String cause =
        "Its start was moved to %s. %s"
            .formatted(Texts.time(requireNonNull(order.terms).start(), zone), rivalsInWords(state));
    return new OrderStatus(order, state, goal, delivered, delivered, outlook, cause.strip());
  }

  /** The periods without a record had goals too, unless the order is paused. */
  private OrderStatus ofPeriodGoalsWithoutTraffic(long goal, long delivered, long due) {
    Advertiser terms = requireNonNull(order.terms);
    long silence = Math.min(coveredTime.end(), terms.end()) - silentSince();
    long missed =
        terms.paused() ? 0 : terms.capacity() * Math.round((double) silence / order.periodMillis);
    State state =
        terms.end() > coveredTime.end()
            ? State.AT_RISK
            : delivered < goal + missed ? State.SHORT : State.IN_FULL;
    return new OrderStatus(
        order, state, goal + missed, delivered, due + missed, null, causeOfSilence());
  }

  private OrderStatus ofFlight(Advertiser terms) {
    long delivered = order.delivered();
    if (!hasAllRecords
        && terms.start() < coveredTime.start()
        && delivered < terms.flightCapacity()) {
      return new OrderStatus(
          order,
          State.UNKNOWN,
          terms.flightCapacity(),
          delivered,
          null,
          null,
          "It began before the first record, and may have been given more.");
    }
    if (order.mayHaveBeenMovedWhenFull()) {
      return new OrderStatus(
          order,
          State.UNKNOWN,
          terms.flightCapacity(),
          0,
          null,
          null,
          "The order met its goal before the start that the roster now gives. If only its start was moved, it is delivered in full. If its row is a renewal, it has had nothing.");
    }
    long due = coveredTime.due(terms, coveredTime.end());
    boolean isOver = terms.end() <= coveredTime.end();
    State behind =
        terms.reservation() != null && !order.hasRecords() ? State.AT_RISK : State.BEHIND;
    return withGoal(
        isOver ? State.SHORT : delivered < (1 - TOLERANCE) * due ? behind : State.ON_TRACK,
        terms.flightCapacity(),
        delivered,
        due,
        isOver ? (Long) delivered : null);
  }

  /** Makes a status with the given state, unless the goal has been delivered in full. */
  private OrderStatus withGoal(
      State unlessInFull, long goal, long delivered, long due, @Nullable Long outlook) {
    State state = delivered >= goal ? State.IN_FULL : unlessInFull;
    return new OrderStatus(
        order,
        state,
        goal,
        delivered,
        due,
        outlook,
        state.needsAttention()
            ? (cause(delivered, due) + " " + (isSilent() ? "" : rivalsInWords(state))).strip()
            : state == State.IN_FULL ? "" : order.shortfall.causeOfBrake());
  }

  /** Whether no record lists the order at all, or none in the last day of its flight so far. */
  private boolean isSilent() {
    return !order.hasRecords()
        || Math.min(coveredTime.end(), order.terms == null ? Long.MAX_VALUE : order.terms.end())
                - silentSince()
            >= SILENCE_MILLIS;
  }

  /**
   * When the records ceased to list the order. They do not list it before a start that was moved.
   */
  private long silentSince() {
    return Math.max(order.listedUntil, order.terms == null ? Long.MIN_VALUE : order.terms.start());
  }

  private String cause(long delivered, long due) {
    // The counts of matches explain a shortfall only if they cover all that the order was given.
    String counted =
        delivered == order.credited ? order.shortfall.cause(delivered, due, !order.isFlight()) : "";
    return !isSilent()
        ? counted
        : order.shortfall.matched() >= due
            ? causeOfSilence()
            : (counted + " " + causeOfSilence()).strip();
  }

  private String causeOfSilence() {
    if (order.terms == null || order.terms.paused()) {
      return order.terms == null ? "It is no longer on the roster." : "It is paused.";
    }
    return "Its segment has had no traffic for it"
        + (order.hasRecords()
            ? " from " + LocalDate.ofInstant(Instant.ofEpochMilli(silentSince()), zone) + " on."
            : ".");
  }
}

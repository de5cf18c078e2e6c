package io.admatch.cli.internal.orders;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import io.admatch.core.Progress;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * How one order stands.
 *
 * @param goal null for one that has none but a limit for each period
 * @param outlook what it is expected to end with, where that is known
 * @param cause of any shortfall, or blank
 */
public record OrderStatus(
    OrderTotals order,
    State state,
    @Nullable Long goal,
    long delivered,
    @Nullable Long due,
    @Nullable Long outlook,
    String cause) {
  /** The worst first. */
  public enum State {
    SHORT("fell short"),
    AT_RISK("at risk"),
    BEHIND("behind its pace"),
    ON_TRACK("on track"),
    IN_FULL("delivered in full"),
    NO_GOAL("no goal"),
    IDLE("not in these days");

    private final String words;

    State(String words) {
      this.words = words;
    }

    public boolean needsAttention() {
      return compareTo(ON_TRACK) < 0;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /** Within this share of what is due, a flight that goes on is on its pace. */
  private static final double TOLERANCE = 0.01;

  static final Comparator<OrderStatus> WORST_FIRST =
      Comparator.comparing(OrderStatus::state)
          .thenComparing(OrderStatus::shareMissing, Comparator.reverseOrder())
          .thenComparing(status -> status.order.segment)
          .thenComparing(status -> status.order.id);

  static OrderStatus of(OrderTotals order, Horizon horizon) {
    Advertiser terms = order.terms;
    Progress progress = order.progress;
    if (!order.hasRecords
        && (terms == null
            || terms.start() >= horizon.end()
            || terms.end() <= horizon.firstShown())) {
      return new OrderStatus(
          order,
          State.IDLE,
          terms == null || terms.flightCapacity() == 0 ? null : terms.flightCapacity(),
          0,
          null,
          null,
          "");
    }
    if (progress != null && progress.goal() != null) {
      return ofReservation(order, progress, horizon);
    }
    if (terms != null && terms.flightCapacity() > 0) {
      return ofFlight(order, terms, horizon);
    }
    return new OrderStatus(
        order,
        State.NO_GOAL,
        null,
        order.credited,
        null,
        null,
        terms == null ? "It is no longer on the roster." : terms.paused() ? "It is paused." : "");
  }

  private static OrderStatus ofReservation(OrderTotals order, Progress progress, Horizon horizon) {
    Advertiser terms = order.terms;
    long goal = requireNonNull(progress.goal());
    boolean isOver = terms == null || terms.end() <= horizon.end() || order.missedAPeriod;
    if (order.isFlight() && (isOver || requireNonNull(terms).paused())) {
      return of(
          order,
          isOver ? State.SHORT : State.AT_RISK,
          goal,
          progress.delivered(),
          isOver ? goal : requireNonNull(progress.due()),
          progress.delivered());
    }
    State state = isOver ? State.SHORT : progress.atRisk() ? State.AT_RISK : State.ON_TRACK;
    return of(
        order,
        state,
        goal,
        progress.delivered(),
        requireNonNull(progress.due()),
        progress.outlook());
  }

  private static OrderStatus ofFlight(OrderTotals order, Advertiser terms, Horizon horizon) {
    long due = horizon.due(terms, horizon.end());
    boolean isOver = terms.end() <= horizon.end();
    State state =
        isOver
            ? State.SHORT
            : order.credited < (1 - TOLERANCE) * due ? State.BEHIND : State.ON_TRACK;
    return of(
        order,
        state,
        terms.flightCapacity(),
        order.credited,
        due,
        isOver ? (Long) order.credited : null);
  }

  private static OrderStatus of(
      OrderTotals order,
      State unlessInFull,
      long goal,
      long delivered,
      long due,
      @Nullable Long outlook) {
    State state = delivered >= goal ? State.IN_FULL : unlessInFull;
    return new OrderStatus(
        order,
        state,
        goal,
        delivered,
        due,
        outlook,
        state.needsAttention() ? causeOf(order, delivered, due) : "");
  }

  private static String causeOf(OrderTotals order, long delivered, long due) {
    if (order.terms == null || order.terms.paused()) {
      return order.terms == null ? "It is no longer on the roster." : "It is paused.";
    }
    if (!order.hasRecords) {
      return "No period of its flight had an impression for it.";
    }
    // The counts must cover all that it was given.
    return delivered == order.credited
        ? order.shortfall.cause(delivered, due, !order.isFlight())
        : "";
  }

  private double shareMissing() {
    return goal == null || !state.needsAttention()
        ? 0
        : outlook != null
            ? 1 - (double) outlook / goal
            : 1 - (double) delivered / Math.max(1, requireNonNullElse(due, goal));
  }

  /** Null for one that is no longer on the roster. */
  public @Nullable Advertiser terms() {
    return order.terms;
  }

  /** Whether what is due goes by its matches, and not by the clock. */
  public boolean isPaced() {
    return order.progress != null;
  }

  /** As in "fell short, with 397 of 400". */
  public String inWords() {
    String counts =
        state == State.SHORT
            ? " of " + Figures.count(requireNonNull(goal))
            : " of "
                + Figures.count(requireNonNull(due))
                + " due"
                + (outlook == null
                    ? ""
                    : ", and heading for "
                        + Figures.count(outlook)
                        + " of "
                        + Figures.count(requireNonNull(goal)));
    return (state + ", with " + Figures.count(delivered) + counts + ". " + cause).strip();
  }
}

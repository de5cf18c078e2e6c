package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * How one order stands against its goal. The counts are impressions.
 *
 * @param goal null for an order without a goal, which may still have a limit for each period
 * @param outlook what the order is expected to end with, or null if that is not known
 * @param cause a sentence that explains a shortfall or the state, or blank
 * @param earlierFlight the flight that the figures are of, or null if they are of the roster's
 *     flight
 */
public record OrderStatus(
    OrderTotals order,
    State state,
    @Nullable Long goal,
    long delivered,
    @Nullable Long due,
    @Nullable Long outlook,
    String cause,
    @Nullable EarlierFlight earlierFlight) {
  OrderStatus(
      OrderTotals order,
      State state,
      @Nullable Long goal,
      long delivered,
      @Nullable Long due,
      @Nullable Long outlook,
      String cause) {
    this(order, state, goal, delivered, due, outlook, cause, null);
  }

  /** The states, from worst to best. docs/billing.md defines them. */
  public enum State {
    SHORT("fell short"),
    AT_RISK("at risk"),
    BEHIND("behind its pace"),
    ON_TRACK("on track"),
    UNKNOWN("not known"),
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

  static final Comparator<OrderStatus> WORST_FIRST =
      Comparator.comparing(OrderStatus::state)
          .thenComparing(OrderStatus::missing, Comparator.reverseOrder())
          .thenComparing(status -> status.order.segment)
          .thenComparing(status -> status.order.id);

  /** The impressions that an order is expected to lack at its end, or else that it lacks now. */
  private long missing() {
    return goal == null || !state.needsAttention()
        ? 0
        : outlook != null ? goal - outlook : requireNonNullElse(due, goal) - delivered;
  }

  /** The terms of the flight that the figures are of, or null if they are not known. */
  public @Nullable Advertiser judgedTerms() {
    return earlierFlight == null
        ? order.terms
        : earlierFlight.flight == null ? null : earlierFlight.flight.terms();
  }

  /** The order's terms, or null if it is no longer on the roster. */
  public @Nullable Advertiser terms() {
    return order.terms;
  }

  /**
   * Whether the order is a reservation whose due count comes from the job's pacing, and not from
   * the clock.
   */
  public boolean isPaced() {
    return order.progress != null;
  }

  /** Describes an order that needs attention, as in "fell short, with 397 of 400". */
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

package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.core.Advertiser;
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
          .thenComparing(OrderStatus::shareMissing, Comparator.reverseOrder())
          .thenComparing(status -> status.order.segment)
          .thenComparing(status -> status.order.id);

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

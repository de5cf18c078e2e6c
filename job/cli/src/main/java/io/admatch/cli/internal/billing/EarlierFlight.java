package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Progress;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.schema.AdvertiserTotalsV4;
import org.jspecify.annotations.Nullable;

/** What an order was credited in a flight before the one that the roster has now. */
public final class EarlierFlight {
  /** Null if only the present roster is known. */
  final @Nullable Flight flight;

  long delivered;

  /**
   * The matches that the records count. A period can list an order whose start was then moved out
   * of it, with none.
   */
  long matched;

  /** A reservation's last progress, or null for any other order. */
  @Nullable Progress progress;

  EarlierFlight(@Nullable Flight flight) {
    this.flight = flight;
  }

  /** Whether a reservation's row has begun a count of its own, and so is of the next flight. */
  boolean isOverBy(AdvertiserTotalsV4 row) {
    Long count = row.getDelivered();
    return count != null && row.getGoal() != null && count < delivered + row.getCredited();
  }

  /** Takes the part of a row that was credited before the next flight's count began. */
  void addCreditedBeforeRenewal(AdvertiserTotalsV4 row) {
    delivered += Math.max(0, row.getCredited() - requireNonNull(row.getDelivered()));
  }

  void add(AdvertiserTotalsV4 row) {
    matched += requireNonNullElse(row.getMatched(), 0L);
    progress = row.getGoal() == null ? null : MetricsRecords.progressOf(row);
    delivered = progress != null ? progress.delivered() : delivered + row.getCredited();
  }

  /** The flight's goal, or null if it had none or that is not known. */
  @Nullable Long goal() {
    if (flight != null && flight.terms().flightCapacity() == 0) {
      return null;
    }
    return progress != null
        ? progress.goal()
        : flight == null ? null : (Long) flight.terms().flightCapacity();
  }

  boolean fellShort() {
    Long goal = goal();
    return goal != null && delivered < goal;
  }
}

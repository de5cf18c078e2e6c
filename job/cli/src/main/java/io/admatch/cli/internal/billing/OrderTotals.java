package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Advertiser;
import io.admatch.core.Progress;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.PlannedOrder;
import io.admatch.schema.Scope;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The running totals of one order over all metrics records. {@link OrderStatusRules} judges them.
 */
public final class OrderTotals {
  public final String segment;
  public final String id;

  /** The order's terms, or null if it is no longer on the roster. */
  final @Nullable Advertiser terms;

  /**
   * The order's flights, the oldest first. The list is empty if no change of the order is known.
   */
  private final List<Flight> flights;

  private final Invoice invoice;
  private double provisional;
  private @Nullable Funnel funnel;

  // These two count only the periods that belong to the order's present goal.
  final Shortfall shortfall = new Shortfall();
  long credited;

  /** The end of the last record that listed the order, or {@code Long.MIN_VALUE} if none did. */
  long listedUntil = Long.MIN_VALUE;

  /** The count towards the present flight. A reservation's may have begun before the records. */
  private long delivered;

  /** The length of the order's periods. */
  long periodMillis;

  /** The latest flight before the present one, and the latest before that one that fell short. */
  private @Nullable EarlierFlight earlier;

  private @Nullable EarlierFlight earlierShort;

  /**
   * A reservation's progress over its flight, or without a flight summed over its periods. Null for
   * any other order.
   */
  @Nullable Progress progress;

  /** Whether a reservation with a goal for each period has missed that goal in a closed period. */
  boolean missedAPeriod;

  private @Nullable DeliveryTimes times;
  private @Nullable PlanHistory plan;

  OrderTotals(
      String segment,
      String id,
      @Nullable Advertiser terms,
      List<Flight> flights,
      Invoice invoice) {
    this.flights = flights;
    this.invoice = invoice;
    this.segment = segment;
    this.id = id;
    this.terms = terms;
  }

  /** Whether the goal spans periods. That is assumed for an order that has left the roster. */
  boolean isFlight() {
    return terms == null || terms.flightCapacity() > 0;
  }

  /**
   * Whether a record counts towards the order's present goal. A record from outside the roster's
   * flight is billed, but does not count.
   */
  boolean belongsToGoal(MetricsV4 record) {
    if (!flights.isEmpty()) {
      return earlierFlightOf(record) == null;
    }
    return terms == null
        || terms.flightCapacity() == 0
        || (record.getEnd().toEpochMilli() > terms.start()
            && record.getPeriodStart().toEpochMilli() < terms.end());
  }

  /**
   * A period that two flights share is the first one's, since the job keeps an order's goal for a
   * whole period.
   */
  private @Nullable Flight earlierFlightOf(MetricsV4 record) {
    return flights.subList(0, Math.max(0, flights.size() - 1)).stream()
        .filter(flight -> flight.ranIn(record))
        .findFirst()
        .orElse(null);
  }

  /** What the order has been credited towards its present flight. */
  long delivered() {
    if (!isFlight()) {
      return credited;
    }
    return bothCountsAddUpToGoal() ? requireNonNull(terms).flightCapacity() : delivered;
  }

  /**
   * Without the order's changes or a reservation's count, only a sum that is exactly the goal shows
   * that a flight's start was moved.
   */
  private boolean bothCountsAddUpToGoal() {
    return terms != null
        && flights.isEmpty()
        && earlier != null
        && progress == null
        && delivered > 0
        && delivered + earlier.delivered == terms.flightCapacity();
  }

  /**
   * Whether the order got its whole goal before the roster's start and nothing since, with no word
   * on what changed.
   */
  boolean mayHaveBeenMovedWhenFull() {
    return terms != null
        && flights.isEmpty()
        && earlier != null
        && delivered == 0
        && earlier.delivered == terms.flightCapacity();
  }

  /** The latest earlier flight that fell short, or else the latest one; null if there was none. */
  @Nullable EarlierFlight earlierFlight() {
    EarlierFlight latest = bothCountsAddUpToGoal() ? null : earlier;
    return earlierShort == null || (latest != null && latest.fellShort()) ? latest : earlierShort;
  }

  boolean hasRecords() {
    return listedUntil > Long.MIN_VALUE;
  }

  /** Whether the order is a reservation with a goal for each period. */
  boolean hasPeriodGoals() {
    return terms != null
        && terms.reservation() != null
        && terms.flightCapacity() == 0
        && terms.capacity() < Advertiser.MAX_CAPACITY;
  }

  void addProvisional(AdvertiserTotalsV4 row) {
    provisional += MetricsRecords.billedOf(row);
  }

  /** Counts the order's row of a period that is billed or provisional. */
  void addToFunnel(AdvertiserTotalsV4 row) {
    funnel = Funnel.sum(funnel, row);
  }

  /** What became of the order's assignments in the days that are billed; null without beacons. */
  public @Nullable Funnel funnel() {
    return funnel;
  }

  void addPlan(MetricsV4 record, PlannedOrder entry) {
    plan = plan == null ? new PlanHistory() : plan;
    plan.add(record, entry, belongsToGoal(record));
  }

  /** What the delivery plans have said of the order, or null if none has listed it. */
  public @Nullable PlanHistory plan() {
    return plan;
  }

  /** Counts the order's row of a PERIOD record, or of the latest window of an open period. */
  void addPeriod(MetricsV4 record, AdvertiserTotalsV4 row, long assignedInSegment, long passed) {
    if (belongsToGoal(record)) {
      endEarlierFlight(row);
    } else if (!addToEarlierFlight(record, row)) {
      return;
    }
    periodMillis =
        Math.max(
            periodMillis, record.getEnd().toEpochMilli() - record.getPeriodStart().toEpochMilli());
    boolean isClosed = record.getScope() == Scope.PERIOD;
    listedUntil = Math.max(listedUntil, record.getEnd().toEpochMilli());
    credited += row.getCredited();
    shortfall.add(
        row, assignedInSegment, passed, terms == null ? Advertiser.MAX_CAPACITY : terms.capacity());
    // Plain Avro has no progress, but a period's goal is its capacity.
    Progress now =
        row.getDelivered() == null && hasPeriodGoals()
            ? new Progress(
                (long) row.getCapacity(),
                row.getCredited(),
                row.getCredited(),
                (long) row.getCapacity())
            : MetricsRecords.progressOf(row);
    if (now != null && now.goal() != null && isClosed && !isFlight()) {
      missedAPeriod |= now.delivered() < now.goal();
      // A record's due count stops at the period's last impression, but once the period has closed
      // its whole goal was due.
      now = new Progress(now.goal(), now.delivered(), now.goal(), now.delivered());
    }
    if (now != null) {
      progress = progress == null ? now : isFlight() ? later(progress, now) : sum(progress, now);
    } else if (isFlight()) {
      // The order is no reservation any more, and its flight's count carries over.
      progress = null;
    }
    delivered =
        progress != null && progress.goal() != null
            ? progress.delivered()
            : delivered + row.getCredited();
  }

  /** Settles, at the present flight's first row, whether the rows before were of another flight. */
  private void endEarlierFlight(AdvertiserTotalsV4 row) {
    if (earlier == null || hasRecords() || !flights.isEmpty() || row.getGoal() == null) {
      return;
    }
    if (earlier.isOverBy(row)) {
      earlier.addCreditedBeforeRenewal(row);
    } else if (earlier.delivered > 0
        || earlier.matched == 0
        || row.getGoal().equals(earlier.goal())) {
      // The count has gone on, so only the flight's start was moved.
      earlier = null;
    }
  }

  /**
   * Counts a row from before the present flight, and returns whether the present flight began
   * within its period.
   */
  private boolean addToEarlierFlight(MetricsV4 record, AdvertiserTotalsV4 row) {
    Flight owner = earlierFlightOf(record);
    if (owner == null && record.getEnd().toEpochMilli() > requireNonNull(terms).start()) {
      return false;
    }
    EarlierFlight tally =
        earlier != null && Objects.equals(earlier.flight, owner)
            ? earlier
            : beginEarlierFlight(owner);
    Flight next = owner == null ? null : flights.get(flights.indexOf(owner) + 1);
    // A reservation takes up its next flight at once.
    boolean isRenewed =
        next == null
            ? tally.isOverBy(row)
            : next.ranIn(record) && (tally.isOverBy(row) || hasGoalOf(next, owner, row));
    if (isRenewed) {
      tally.addCreditedBeforeRenewal(row);
      if (next != null && next.replacedAt() == Long.MAX_VALUE) {
        return true;
      }
      tally = beginEarlierFlight(next);
    }
    tally.add(row);
    return false;
  }

  private static boolean hasGoalOf(Flight next, @Nullable Flight before, AdvertiserTotalsV4 row) {
    Long goal = row.getGoal();
    return goal != null
        && before != null
        && goal == next.terms().flightCapacity()
        && goal != before.terms().flightCapacity();
  }

  private EarlierFlight beginEarlierFlight(@Nullable Flight flight) {
    earlierShort = earlier != null && earlier.fellShort() ? earlier : earlierShort;
    earlier = new EarlierFlight(flight);
    return earlier;
  }

  /**
   * Chooses a flight's current progress, which is normally the newer one. A period that only a
   * stray timestamp opened has the right delivered count, but an outdated due count and outlook.
   */
  private static Progress later(Progress before, Progress now) {
    return !Objects.equals(now.goal(), before.goal())
            || requireNonNullElse(now.due(), 0L) >= requireNonNullElse(before.due(), 0L)
            || !isStray(before, now)
        ? now
        : new Progress(
            now.goal(),
            Math.max(now.delivered(), before.delivered()),
            before.due(),
            Math.max(now.delivered(), requireNonNullElse(before.outlook(), 0L)));
  }

  private static boolean isStray(Progress before, Progress now) {
    return now.delivered() <= before.delivered() + 1;
  }

  private static Progress sum(Progress before, Progress now) {
    return new Progress(
        sum(before.goal(), now.goal()),
        before.delivered() + now.delivered(),
        sum(before.due(), now.due()),
        sum(before.outlook(), now.outlook()));
  }

  private static @Nullable Long sum(@Nullable Long one, @Nullable Long other) {
    return one == null || other == null ? null : one + other;
  }

  /** Returns the data of the order's charts, which begin on the given day if there are none yet. */
  DeliveryTimes timesFrom(long day) {
    if (times == null) {
      times = new DeliveryTimes(day, isFlight());
    }
    return times;
  }

  /** The data of the order's charts, or null if no record has counted towards its goal. */
  public @Nullable DeliveryTimes times() {
    return times;
  }

  /** The order's invoice lines, by month. */
  public List<InvoiceLine> invoice() {
    return invoice.linesOf(segment, id);
  }

  /** The sum of the order's invoice lines. */
  public BigDecimal amount() {
    return Invoice.amountOf(invoice().stream());
  }

  /** The worth of the order's holdings in periods that are still open, and so not yet billed. */
  public double provisional() {
    return provisional;
  }
}

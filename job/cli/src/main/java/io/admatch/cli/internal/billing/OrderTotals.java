package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.admatch.core.Advertiser;
import io.admatch.core.Progress;
import io.admatch.formats.internal.events.MetricsRecords;
import io.admatch.schema.AdvertiserTotalsV3;
import io.admatch.schema.MetricsV3;
import io.admatch.schema.Scope;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All that the records have shown of one order. */
public final class OrderTotals {
  public final String segment;
  public final String id;

  /** Null for one that is no longer on the roster. */
  final @Nullable Advertiser terms;

  private final Invoice invoice;
  private double provisional;

  // Towards its goal, which for a flight leaves out the periods of another.
  final Shortfall shortfall = new Shortfall();
  long credited;

  /** The end of the last record that listed it, or the minimum. */
  long listedUntil = Long.MIN_VALUE;

  /** How a reserved flight stood that the roster has replaced since. */
  @Nullable Progress earlierFlight;

  /** A reservation's: that of its flight, or else the sum over its periods. */
  @Nullable Progress progress;

  /** Whether a period has closed below a goal of its own. */
  boolean missedAPeriod;

  private @Nullable DeliveryTimes times;

  OrderTotals(String segment, String id, @Nullable Advertiser terms, Invoice invoice) {
    this.invoice = invoice;
    this.segment = segment;
    this.id = id;
    this.terms = terms;
  }

  /** Whether its goal spans periods, as far as that can be told. */
  boolean isFlight() {
    return terms == null || terms.flightCapacity() > 0;
  }

  /** A row of another flight has a bill, and says nothing of the present goal. */
  boolean belongsToGoal(MetricsV3 record) {
    return terms == null
        || terms.flightCapacity() == 0
        || (record.getEnd().toEpochMilli() > terms.start()
            && record.getPeriodStart().toEpochMilli() < terms.end());
  }

  boolean hasRecords() {
    return listedUntil > Long.MIN_VALUE;
  }

  /** Whether it is a reservation with a goal for each period. */
  boolean hasPeriodGoals() {
    return terms != null
        && terms.reservation() != null
        && terms.flightCapacity() == 0
        && terms.capacity() < Advertiser.MAX_CAPACITY;
  }

  void addProvisional(AdvertiserTotalsV3 row) {
    provisional += row.getValue();
  }

  /** Takes in a period's last record so far. */
  void addPeriod(MetricsV3 record, AdvertiserTotalsV3 row, long assignedInSegment, long passed) {
    if (!belongsToGoal(record)) {
      if (record.getEnd().toEpochMilli() <= requireNonNull(terms).start()) {
        earlierFlight = MetricsRecords.progressOf(row);
      }
      return;
    }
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
      // Its last impression may have come long before its end.
      now = new Progress(now.goal(), now.delivered(), now.goal(), now.delivered());
    }
    if (now != null) {
      progress = progress == null ? now : isFlight() ? later(progress, now) : sum(progress, now);
    }
  }

  /** A period that only a stray timestamp opened has its count right, but an outdated outlook. */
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

  /** Null until it has been in a period. */
  public @Nullable DeliveryTimes times() {
    return times;
  }

  /** By month. */
  public List<InvoiceLine> invoice() {
    return invoice.linesOf(segment, id);
  }

  /** The sum of its invoice's lines. */
  public BigDecimal amount() {
    return Invoice.amountOf(invoice().stream());
  }

  /** What it holds in periods that are still open. */
  public double provisional() {
    return provisional;
  }
}

package io.admatch.core.internal.beacon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElseGet;

import io.admatch.core.Assignment;
import io.admatch.core.Beacon;
import io.admatch.core.BeaconTotals;
import io.admatch.core.Delivery;
import io.admatch.core.DisposeEvent;
import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.TrafficClock;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The life of one period's assignments under beacons. An assignment <em>waits</em>. Its first
 * beacon takes it into the ledger, as if it were assigned only then, or finds it to be a
 * <em>surplus</em>. With no beacon by the end of the wait, it is <em>withdrawn</em>.
 */
public final class PeriodBeacons {
  /** Clocks differ, so a beacon may be stamped this long before its impression. */
  public static final long MOST_MILLIS_EARLY = Duration.ofMinutes(1).toMillis();

  /** The first version of a period's saved state that has beacons. */
  private static final int FIRST_FORMAT = 6;

  /** What the period's pacing and policy do for confirmations. */
  public interface PacingAndPolicy {
    /** A reservation's present goal for its flight. */
    long flightGoalOf(Order reservation);

    /** Gives a reservation a free slot if its terms allow that, and returns whether it has one. */
    boolean makeRoomIn(Order reservation);

    /** Is called after the ledger has taken an impression for an order that is no reservation. */
    void taken(Order order, double key);
  }

  private final Ledger ledger;
  private final SegmentBeacons segmentBeacons;
  private final WaitingAssignments waiting;
  private final WaitingGate waitingGate;
  private final PacingAndPolicy pacingAndPolicy;

  /** Whether the period opened with a wait, or has had an assignment that waited. */
  private boolean hasBeacons;

  /** Whether all of the period's assignments were made under {@code --clicks counted}. */
  private boolean countsClicks;

  public PeriodBeacons(
      WaitingAssignments waiting,
      WaitingGate waitingGate,
      Ledger ledger,
      SegmentBeacons segmentBeacons,
      PacingAndPolicy pacingAndPolicy) {
    this.ledger = ledger;
    this.segmentBeacons = segmentBeacons;
    this.waiting = waiting;
    this.waitingGate = waitingGate;
    this.pacingAndPolicy = pacingAndPolicy;
    this.hasBeacons = segmentBeacons.isOn();
    this.countsClicks = segmentBeacons.countsClicks();
  }

  public boolean hasBeacons() {
    return hasBeacons;
  }

  /** Whether any assignment's wait is not over. */
  public boolean isWaiting() {
    return waiting.size() > 0;
  }

  /** Assigns an impression, which then waits for its beacon. */
  public Assignment assign(Order order, CurrentImpression impression, String impressionId) {
    hasBeacons = true;
    countsClicks &= segmentBeacons.countsClicks();
    OrderBeacons orderBeacons = segmentBeacons.of(order.id);
    long serial = orderBeacons.assign();
    double weight = impression.weightFor(order);
    double worth = order.worthOf(order.keyOf(weight));
    BeaconCounts counts = waitingGate.of(order);
    if (counts.waiting == 0) {
      counts.startWaiting(serial);
    }
    counts.neverHeld++;
    counts.waiting++;
    counts.waitingWorth += worth;
    Order.FlightLimit goal = order.goal();
    if (goal != null) {
      counts.noteFlight(
          serial,
          goal.count(),
          order.reservation == null ? goal.limit() : pacingAndPolicy.flightGoalOf(order));
    }
    ledger.countPrice(order, impression.price);
    waiting.add(
        impressionId.getBytes(UTF_8),
        new WaitingAssignments.Entry(
            order.number, serial, impression.timestamp, weight, impression.price));
    waitingGate.assigned(order, orderBeacons, order.keyOf(weight));
    return new Assignment(order.id, worth, null);
  }

  /** The slot of the assignment that a beacon is in time for, or -1. */
  public int find(Beacon beacon) {
    int slot = segmentBeacons.isOn() ? waiting.find(beacon.impressionId().getBytes(UTF_8)) : -1;
    long delay =
        slot < 0
            ? 0
            : TrafficClock.clamp(beacon.timestamp())
                - TrafficClock.clamp(waiting.timestampAt(slot));
    return delay >= -MOST_MILLIS_EARLY && delay <= segmentBeacons.waitMillis() ? slot : -1;
  }

  /** Takes in a beacon for the slot that {@link #find} gave. */
  public Beacon.Outcome confirm(int slot, Beacon beacon, Consumer<DisposeEvent> disposals) {
    WaitingAssignments.Entry entry = waiting.entryAt(slot);
    Order order = ledger.orders().get(entry.order());
    if (beacon.advertiser() != null && !beacon.advertiser().equals(order.id)) {
      return Beacon.Outcome.OTHER_ADVERTISER;
    }
    boolean isClick = beacon.kind() == Beacon.Kind.CLICK;
    if (waiting.has(slot, isClick ? WaitingAssignments.CLICKED : WaitingAssignments.SHOWN)) {
      return Beacon.Outcome.REPEATED;
    }
    boolean isFirst = !waiting.has(slot, WaitingAssignments.SHOWN);
    if (isFirst) {
      show(order, entry, beacon, disposals, slot);
    }
    if (isClick) {
      click(order, entry, slot);
    }
    return isFirst ? Beacon.Outcome.CONFIRMED : Beacon.Outcome.CLICKED;
  }

  private void show(
      Order order,
      WaitingAssignments.Entry entry,
      Beacon beacon,
      Consumer<DisposeEvent> disposals,
      int slot) {
    OrderBeacons orderBeacons = segmentBeacons.find(order.id);
    if (orderBeacons != null) {
      long delay = Math.max(beacon.timestamp(), segmentBeacons.now()) - entry.timestamp();
      orderBeacons.confirm(
          entry.serial(), Math.max(0, Math.min(delay, segmentBeacons.waitMillis())));
    }
    BeaconCounts counts = stopWaiting(order, entry);
    counts.shown++;
    BeaconCounts.Flight flight = counts.flightOf(entry.serial());
    if (!hasRoomFor(order, entry, flight)) {
      waiting.note(slot, WaitingAssignments.SHOWN, 0);
      ledger.lose(entry.price());
      disposals.accept(disposalWithoutReplacement(order, entry, beacon.impressionId()));
      return;
    }
    dropClickOfHoldingToBeReplaced(order);
    counts.neverHeld--;
    Assignment.Disposal replaced =
        ledger.take(
            order,
            flight == null ? null : flight.count(),
            beacon.impressionId(),
            entry.weight(),
            entry.price());
    waiting.note(slot, WaitingAssignments.SHOWN, order.served());
    if (order.reservation == null) {
      pacingAndPolicy.taken(order, order.keyOf(entry.weight()));
    }
    if (replaced != null) {
      disposals.accept(
          new DisposeEvent(order.id, replaced, entry.timestamp(), beacon.impressionId()));
    }
  }

  private boolean hasRoomFor(
      Order order, WaitingAssignments.Entry entry, BeaconCounts.@Nullable Flight flight) {
    if (order.reservation == null && order.isFull()) {
      return order.keyOf(entry.weight()) > order.floor();
    }
    if (flight != null) {
      Order.FlightLimit present = order.goal();
      boolean followsTerms =
          order.reservation != null && present != null && present.count() == flight.count();
      if (flight.count().credited()
          >= (followsTerms ? pacingAndPolicy.flightGoalOf(order) : flight.goal())) {
        return false;
      }
    }
    return order.reservation == null || pacingAndPolicy.makeRoomIn(order);
  }

  /** Call this before the ledger takes an impression that waits for no beacon. */
  public void beforeTakingAtOnce(Order order) {
    countsClicks = false;
    dropClickOfHoldingToBeReplaced(order);
  }

  private void dropClickOfHoldingToBeReplaced(Order order) {
    BeaconCounts counts = waitingGate.find(order);
    if (counts != null
        && order.isFull()
        && counts.clickedHoldings.remove(order.holdings().serialAt(0))) {
      counts.clicks--;
    }
  }

  private void click(Order order, WaitingAssignments.Entry entry, int slot) {
    waiting.note(slot, WaitingAssignments.CLICKED, 0);
    long holding = waiting.holdingAt(slot);
    if (holding > 0 && order.stillHolds(entry.weight(), holding)) {
      BeaconCounts counts = waitingGate.of(order);
      counts.clicks++;
      if (order.holdings().size() > 0) {
        counts.clickedHoldings.add(holding);
      }
    }
  }

  private BeaconCounts stopWaiting(Order order, WaitingAssignments.Entry entry) {
    BeaconCounts counts = waitingGate.of(order);
    // Setting the sum to 0 keeps rounding errors out of the period's final value.
    counts.waitingWorth =
        --counts.waiting == 0
            ? 0
            : counts.waitingWorth - order.worthOf(order.keyOf(entry.weight()));
    return counts;
  }

  private static DisposeEvent disposalWithoutReplacement(
      Order order, WaitingAssignments.Entry entry, String id) {
    double worth = order.worthOf(order.keyOf(entry.weight()));
    return new DisposeEvent(
        order.id, new Assignment.Disposal(id, entry.weight(), worth), entry.timestamp(), null);
  }

  /** Whether the traffic has passed the end of some assignment's wait. */
  public boolean isAnyWaitOver() {
    return isWaiting()
        && waiting.timestampAt(waiting.earliest()) < segmentBeacons.waitIsOverBefore();
  }

  /** Ends the waits that are over, or all if the period closes. Unconfirmed ones are withdrawn. */
  public void endWaits(boolean isClosing, Consumer<DisposeEvent> disposals) {
    while (isClosing ? isWaiting() : isAnyWaitOver()) {
      int slot = waiting.earliest();
      if (!waiting.has(slot, WaitingAssignments.SHOWN)) {
        WaitingAssignments.Entry entry = waiting.entryAt(slot);
        Order order = ledger.orders().get(entry.order());
        stopWaiting(order, entry);
        ledger.countAsPassed(entry.price());
        disposals.accept(
            disposalWithoutReplacement(order, entry, new String(waiting.idAt(slot), UTF_8)));
      }
      waiting.removeEarliest();
    }
  }

  /** An order's totals. What it is served and its value include the assignments that wait. */
  public Delivery deliveryOf(Order order) {
    BeaconCounts counts = waitingGate.find(order);
    double held = order.worthOf(order.heldKeys());
    return counts == null
        ? new Delivery(order.id, order.capacity(), order.served(), order.credited(), held)
        : new Delivery(
            order.id,
            order.capacity(),
            order.served() + counts.neverHeld,
            order.credited(),
            held + counts.waitingWorth);
  }

  /** Returns null if the period has had no beacons. */
  public @Nullable BeaconTotals confirmedFor(Order order) {
    if (!hasBeacons) {
      return null;
    }
    BeaconCounts counts = requireNonNullElseGet(waitingGate.find(order), BeaconCounts::new);
    double billed =
        countsClicks && !order.isFlat()
            ? order.contractCpm * order.credited() / 1000 + order.valuePerClick * counts.clicks
            : order.worthOf(order.heldKeys());
    return new BeaconTotals(counts.shown, counts.clicks, billed, counts.withheld);
  }

  /** The worth of all the assignments that wait for their first beacon. */
  public double waitingWorth() {
    double worth = 0;
    for (int number = 0; isWaiting() && number < ledger.orders().size(); number++) {
      BeaconCounts counts = waitingGate.find(ledger.orders().get(number));
      worth += counts == null ? 0 : counts.waitingWorth;
    }
    return worth;
  }

  /**
   * Writes whether the period has had beacons; if so, whether it counts clicks, and the {@link
   * WaitingGate#write orders' counts}. The waiting assignments are in the journal.
   */
  public void write(ByteWriter out) {
    out.flag(hasBeacons);
    if (hasBeacons) {
      waitingGate.write(out.flag(countsClicks));
    }
  }

  public void read(ByteReader in) {
    hasBeacons = in.version() >= FIRST_FORMAT && in.flag();
    countsClicks = hasBeacons && in.flag();
    if (hasBeacons) {
      waitingGate.read(in);
    }
  }
}

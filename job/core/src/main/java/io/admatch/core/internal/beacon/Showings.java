package io.admatch.core.internal.beacon;

import static java.util.Objects.requireNonNull;

import io.admatch.core.Confirmation;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.TrafficClock;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What one segment's beacons have taught, and the time that its traffic has passed. All of this
 * changes only with the segment's own records, so no watermark changes a decision.
 */
public final class Showings {
  /** What was learned of an order is forgotten after this long without an assignment. */
  private static final long MEMORY = Duration.ofDays(7).toMillis();

  private static final long BETWEEN_SWEEPS = Duration.ofDays(1).toMillis();
  private static final double FIRST_SHARE_SHOWN = 0.8;

  /** The segment's share shown goes by about this many assignments. */
  private static final double ASSIGNMENTS_REMEMBERED = 200;

  /** The traffic has passed a time once this many impressions in a row have. */
  private static final int WITNESSES = 3;

  private final @Nullable Confirmation confirmation;

  /** Null until the first impression. */
  private @Nullable Learned learned;

  private static final class Learned {
    final TrafficClock clock;
    final long[] latestTimestamps = new long[WITNESSES];
    final Map<String, OrderShowing> byId = new HashMap<>();
    final DelayCurve delays = new DelayCurve(null);
    double shareShown = FIRST_SHARE_SHOWN;
    long sweptAt;

    Learned(TrafficClock clock) {
      this.clock = clock;
      Arrays.fill(latestTimestamps, -TrafficClock.FARTHEST);
    }
  }

  /** Takes the settings, or null if assignments wait for no beacons. */
  public Showings(@Nullable Confirmation confirmation) {
    this.confirmation = confirmation;
  }

  public boolean isOn() {
    return confirmation != null;
  }

  boolean countsClicks() {
    return confirmation != null && confirmation.countsClicks();
  }

  long waitMillis() {
    return confirmation == null ? 0 : confirmation.within().toMillis();
  }

  public boolean isEmpty() {
    return learned == null;
  }

  public void clear() {
    learned = null;
  }

  /** Takes in an impression's timestamp, before the impression is decided. */
  public void observe(long timestamp) {
    if (confirmation == null) {
      clear();
      return;
    }
    Learned state = learned == null ? new Learned(new TrafficClock(timestamp)) : learned;
    learned = state;
    state.clock.observe(timestamp);
    System.arraycopy(state.latestTimestamps, 1, state.latestTimestamps, 0, WITNESSES - 1);
    state.latestTimestamps[WITNESSES - 1] = TrafficClock.clamp(timestamp);
    long passed = passed();
    if (Math.abs(passed - state.sweptAt) > BETWEEN_SWEEPS) {
      state.sweptAt = passed;
      state.byId.values().removeIf(order -> order.lastUsed() < passed - MEMORY);
    }
  }

  /** The time that the traffic has reached. */
  public long now() {
    return learned == null ? 0 : learned.clock.now();
  }

  /** A time that the traffic has surely reached, and that no stray timestamp can move. */
  public long passed() {
    long passed = now();
    for (int i = 0; learned != null && i < WITNESSES; i++) {
      passed = Math.min(passed, learned.latestTimestamps[i]);
    }
    return passed;
  }

  /** The wait is over for impressions before this time. With beacons turned off, it is for all. */
  long waitIsOverBefore() {
    return confirmation == null ? Long.MAX_VALUE : passed() - waitMillis();
  }

  @Nullable OrderShowing find(String orderId) {
    return learned == null ? null : learned.byId.get(orderId);
  }

  /** Call this only after an impression has been {@linkplain #observe observed}. */
  OrderShowing of(String orderId) {
    return requireNonNull(learned).byId.computeIfAbsent(orderId, id -> new OrderShowing(this));
  }

  /** The share of an order's assignments that a beacon confirms; 1 without beacons. */
  public double shareShown(String orderId) {
    OrderShowing order = isOn() ? find(orderId) : null;
    return order == null ? shareShown() : order.shareShown();
  }

  double shareShown() {
    return !isOn() ? 1 : learned == null ? FIRST_SHARE_SHOWN : learned.shareShown;
  }

  void noteShareShown(double ofAnOrder) {
    Learned state = requireNonNull(learned);
    state.shareShown += (ofAnOrder - state.shareShown) / ASSIGNMENTS_REMEMBERED;
  }

  DelayCurve delays() {
    return requireNonNull(learned).delays;
  }

  /**
   * Writes what has been learned. There must be something.
   *
   * <pre>
   * the clock, the latest timestamps, the segment's delays and share shown, the last sweep
   * to the end, by id: each order's id and {@link OrderShowing#write state}
   * </pre>
   */
  public void write(ByteWriter out) {
    Learned state = requireNonNull(learned);
    state.clock.write(out);
    Arrays.stream(state.latestTimestamps).forEach(out::varLong);
    state.delays.write(out);
    out.real(state.shareShown).varLong(state.sweptAt);
    new TreeMap<>(state.byId).forEach((id, order) -> order.write(out.text(id)));
  }

  public Showings read(ByteReader in) {
    Learned state = new Learned(TrafficClock.read(in));
    learned = state;
    Arrays.setAll(state.latestTimestamps, i -> in.varLong());
    state.delays.read(in);
    state.shareShown = in.real();
    state.sweptAt = in.varLong();
    while (in.hasMore()) {
      of(in.text()).read(in);
    }
    return this;
  }
}

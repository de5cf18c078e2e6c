package io.admatch.core.internal.beacon;

import static java.util.Objects.requireNonNull;

import io.admatch.core.BeaconSettings;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import io.admatch.core.internal.util.ReachedTime;
import io.admatch.core.internal.util.TrafficClock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What one segment's beacons have taught, and the time that its traffic has passed. All of this
 * changes only with the segment's own records, so no watermark changes a decision.
 */
public final class SegmentBeacons {
  /** What was learned of an order is forgotten after this long without an assignment. */
  private static final long MEMORY = Duration.ofDays(7).toMillis();

  private static final long BETWEEN_SWEEPS = Duration.ofDays(1).toMillis();
  private static final double FIRST_SHARE_SHOWN = 0.8;

  /** The segment's share shown is averaged over about this many assignments. */
  private static final double ASSIGNMENTS_REMEMBERED = 200;

  /** All that was learned is forgotten once the segment has had no traffic for this long. */
  public static final long LONGEST_GAP = Duration.ofDays(30).toMillis();

  private final @Nullable BeaconSettings beaconSettings;

  /** Null until the first impression. */
  private @Nullable Learned learned;

  /**
   * What was learned before a long gap. It is kept while the gap may yet prove to be a stray
   * timestamp.
   */
  private @Nullable Learned beforeGap;

  private static final class Learned {
    final TrafficClock clock;
    final ReachedTime reached = new ReachedTime();
    final Map<String, OrderBeacons> byId = new HashMap<>();
    final DelayCurve delays = new DelayCurve(null);
    double shareShown = FIRST_SHARE_SHOWN;
    long sweptAt;

    Learned(TrafficClock clock) {
      this.clock = clock;
    }
  }

  /** Takes the settings, or null if assignments wait for no beacons. */
  public SegmentBeacons(@Nullable BeaconSettings beaconSettings) {
    this.beaconSettings = beaconSettings;
  }

  public boolean isOn() {
    return beaconSettings != null;
  }

  boolean countsClicks() {
    return beaconSettings != null && beaconSettings.countsClicks();
  }

  long waitMillis() {
    return beaconSettings == null ? 0 : beaconSettings.within().toMillis();
  }

  public boolean isEmpty() {
    return learned == null;
  }

  public void clear() {
    learned = null;
    beforeGap = null;
  }

  /** Takes in an impression's timestamp, before the impression is decided. */
  public void observe(long timestamp) {
    if (beaconSettings == null) {
      clear();
      return;
    }
    Learned state = learnedAt(TrafficClock.clamp(timestamp));
    learned = state;
    state.clock.observe(timestamp);
    state.reached.observe(timestamp);
    if (beforeGap != null && isAfterGap(beforeGap, state.reached.time())) {
      beforeGap = null;
    }
    long surelyReached = surelyReached();
    if (Math.abs(surelyReached - state.sweptAt) > BETWEEN_SWEEPS) {
      state.sweptAt = surelyReached;
      state.byId.values().removeIf(order -> order.lastUsed() < surelyReached - MEMORY);
    }
  }

  /**
   * Begins anew after a long gap. A timer drops the state of a quiet segment, and this makes an
   * impression that comes before that timer meet the same state as one that comes after it.
   */
  private Learned learnedAt(long time) {
    if (beforeGap != null && !isAfterGap(beforeGap, time)) {
      learned = beforeGap;
      beforeGap = null;
    }
    if (learned != null && !isAfterGap(learned, time)) {
      return learned;
    }
    beforeGap = beforeGap == null ? learned : beforeGap;
    return new Learned(new TrafficClock(time));
  }

  private static boolean isAfterGap(Learned state, long time) {
    return time > state.clock.now() + LONGEST_GAP;
  }

  /** The time that the traffic has reached. */
  public long now() {
    return learned == null ? 0 : learned.clock.now();
  }

  /** A time that the traffic has surely reached, and that no stray timestamp can move. */
  public long surelyReached() {
    return learned == null ? 0 : Math.min(now(), learned.reached.time());
  }

  /** The wait is over for impressions before this time. With beacons turned off, it is for all. */
  long waitIsOverBefore() {
    return beaconSettings == null ? Long.MAX_VALUE : surelyReached() - waitMillis();
  }

  @Nullable OrderBeacons find(String orderId) {
    return learned == null ? null : learned.byId.get(orderId);
  }

  /** Call this only after an impression has been {@linkplain #observe observed}. */
  OrderBeacons of(String orderId) {
    return requireNonNull(learned).byId.computeIfAbsent(orderId, id -> new OrderBeacons(this));
  }

  /** The share of an order's assignments that a beacon confirms; 1 without beacons. */
  public double shareShown(String orderId) {
    OrderBeacons order = isOn() ? find(orderId) : null;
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
   * whether there is state from before a gap; that state, if so; the present state
   * each state:
   *   the clock, the latest timestamps, the segment's delays and share shown, the last sweep
   *   the number of orders; by id, each order's id and {@link OrderBeacons#write state}
   * </pre>
   */
  public void write(ByteWriter out) {
    out.flag(beforeGap != null);
    if (beforeGap != null) {
      write(beforeGap, out);
    }
    write(requireNonNull(learned), out);
  }

  private static void write(Learned state, ByteWriter out) {
    state.clock.write(out);
    state.reached.write(out);
    state.delays.write(out);
    out.real(state.shareShown).varLong(state.sweptAt).varLong(state.byId.size());
    new TreeMap<>(state.byId).forEach((id, order) -> order.write(out.text(id)));
  }

  public SegmentBeacons read(ByteReader in) {
    beforeGap = in.flag() ? readLearned(in) : null;
    readLearned(in);
    return this;
  }

  /**
   * Makes the state that it reads the present one, since each order refers to that one's delays.
   */
  private Learned readLearned(ByteReader in) {
    Learned state = new Learned(TrafficClock.read(in));
    learned = state;
    state.reached.read(in);
    state.delays.read(in);
    state.shareShown = in.real();
    state.sweptAt = in.varLong();
    for (int left = in.length(); left > 0; left--) {
      of(in.text()).read(in);
    }
    return state;
  }
}

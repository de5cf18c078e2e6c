package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * The {@code planned} policy, which follows a plan of slot prices as far as the {@link DualGuard}
 * allows. Unlike {@link AdaptiveRule}, it uses that guard at every capacity.
 */
public final class PlannedRule implements Rule {

  /**
   * Limits how often the guard is tightened, which visits every impression that the optimum keeps.
   * On average, each arriving impression may cost this many visits.
   */
  private static final int VISITS_PER_IMPRESSION = 8;

  private final InstanceState state;
  private final Advice advice;
  private final ExponentialRule exponential;
  private final DualGuard guard;
  private final Advice.Held held;
  private long sinceTightening;

  /** The smallest capacity for which the guard's required share was last set. */
  private int guardedCapacity;

  public PlannedRule(InstanceState state, Advice advice) {
    this.state = state;
    this.advice = advice;
    this.exponential = new ExponentialRule(state.ledger());
    this.guard = new DualGuard(state, exponential);
    this.held = order -> exponential.betaOf(order).keys();
  }

  @Override
  public @Nullable Order choose(CurrentImpression impression) {
    if (guardedCapacity != state.ledger().orders().smallestCapacity()) {
      guardedCapacity = state.ledger().orders().smallestCapacity();
      guard.require(Guarantees.planned(guardedCapacity));
    }
    Order advised = advice.advise(impression, held);
    if (state.ledger().waitsForBeacons()) {
      // No guarantee is claimed with beacons, so there is nothing to guard.
      return advised;
    }
    if (impression.hasBid()) {
      return guard.vet(advised, impression);
    }
    Order fallback = guard.charge(impression);
    sinceTightening++;
    if (advised == fallback || guard.allows(advised, impression)) {
      return advised;
    }
    // The optimum includes what went to reservations and the guard's yield does not, so the optimum
    // cannot tighten the guard in a period with reservations.
    if (state.ledger().orders().haveReservations()
        || sinceTightening * VISITS_PER_IMPRESSION < state.optimum().size()) {
      return fallback;
    }
    sinceTightening = 0;
    guard.tighten();
    return guard.allows(advised, impression) ? advised : fallback;
  }

  @Override
  public void assigned(Order order, double key) {
    guard.assigned(order, key);
  }

  @Override
  public double slotPrice(Order order) {
    return Math.max(advice.slotPrice(order), Rule.super.slotPrice(order));
  }

  @Override
  public @Nullable TrafficCurve history() {
    return advice.history();
  }

  @Override
  public void write(ByteWriter out) {
    out.real(guard.dual()).varLong(sinceTightening);
    advice.write(out);
  }

  @Override
  public void read(ByteReader in) {
    guard.restore(in.real());
    sinceTightening = in.varLong();
    advice.read(in);
  }
}

package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Orders;
import io.admatch.core.internal.util.ByteReader;
import io.admatch.core.internal.util.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * The {@code adaptive} policy, which follows advice as far as its guarantee allows. If every
 * capacity is at least 3, the {@link DualGuard} vets each step. Otherwise the doubling rule decides
 * first, and the advice gets only the impressions that doubling would pass. Those can only improve
 * an order's holdings.
 */
public final class AdaptiveRule implements Rule {

  private final Ledger ledger;
  private final Advice advice;
  private final DoublingRule doubling;
  private final ExponentialRule exponential;
  private final DualGuard guard;
  private final Advice.Held held;

  public AdaptiveRule(InstanceState state, Advice advice) {
    this.ledger = state.ledger();
    this.advice = advice;
    this.doubling = new DoublingRule(state);
    this.exponential = new ExponentialRule(ledger);
    this.guard = new DualGuard(state, exponential);
    this.held = order -> exponential.betaOf(order).keys();
  }

  @Override
  public @Nullable Order choose(CurrentImpression impression) {
    Order advised = advice.advise(impression, held);
    if (ledger.waitsForBeacons()) {
      // No guarantee is claimed with beacons, so there is nothing to guard.
      return advised;
    }
    Orders orders = ledger.orders();
    if (orders.smallestCapacity() >= Guarantees.SMALLEST_GUARDED && !orders.hasOneWithoutSlots()) {
      return guard.vet(advised, impression);
    }
    exponential.catchUp();
    Order named = doubling.choose(impression);
    return named != null && impression.isGainFor(named) ? named : advised;
  }

  @Override
  public void assigned(Order order, double key) {
    guard.assigned(order, key);
  }

  @Override
  public @Nullable TrafficCurve history() {
    return advice.history();
  }

  @Override
  public void write(ByteWriter out) {
    out.real(guard.dual());
    advice.write(out);
  }

  @Override
  public void read(ByteReader in) {
    guard.restore(in.real());
    advice.read(in);
  }
}

package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import org.jspecify.annotations.Nullable;

/**
 * Overrules advice where needed to keep the yield at a share of the optimum after every impression.
 *
 * <p>Let D = Σ capacity·β over orders, plus the greater of each impression's price and its largest
 * worth − β on arrival. As {@link Beta β} never falls, D is a feasible dual of the matching
 * problem, so D ≥ optimum. An advised step is taken only if yield ≥ share·D holds after it.
 * Otherwise the guard falls back on the exponential rule. With k as the smallest capacity, that
 * rule adds at least 1 − (1 + 1/k)^−k to the yield for each 1 that it adds to D, so it keeps any
 * share up to that figure.
 *
 * <p>An impression that goes to a reservation counts in neither the yield nor D. The others count
 * at the exchange's price, whatever was bid for them.
 */
final class DualGuard {

  /** Keeps rounding from taking the yield below the guarantee. */
  private static final double ROUNDING_MARGIN = 1e-9;

  private final InstanceState state;
  private final Ledger ledger;
  private final ExponentialRule exponential;
  private double required = Guarantees.GUARDED + ROUNDING_MARGIN;

  /** D less the prices of all impressions, which the ledger adds up. */
  private double dual;

  DualGuard(InstanceState state, ExponentialRule exponential) {
    this.state = state;
    this.ledger = state.ledger();
    this.exponential = exponential;
  }

  double dual() {
    return dual;
  }

  void restore(double savedDual) {
    dual = savedDual;
  }

  void require(double share) {
    required = share + ROUNDING_MARGIN;
  }

  /**
   * Adds the impression to D. Returns the advised order if the guarantee would hold after that
   * step, and otherwise the exponential rule's choice.
   */
  @Nullable Order vet(@Nullable Order advised, CurrentImpression impression) {
    if (impression.hasBid()) {
      return vetAgainstBid(advised, impression);
    }
    Order fallback = charge(impression);
    return allows(advised, impression) ? advised : fallback;
  }

  /**
   * Vets advice against a reservation's bid. A result of null gives the impression to the
   * reservation, and leaves D as it was.
   */
  private @Nullable Order vetAgainstBid(@Nullable Order advised, CurrentImpression impression) {
    if (advised == null || !impression.isGainFor(advised)) {
      return null;
    }
    double before = dual;
    CurrentImpression atExchangePrice = impression.against(impression.exchangePrice);
    charge(atExchangePrice);
    Order named = allows(advised, atExchangePrice) ? advised : exponential.choose(impression);
    dual = named == null ? before : dual;
    return named;
  }

  /** Adds an impression to D, and returns the exponential rule's choice for it. */
  @Nullable Order charge(CurrentImpression impression) {
    Order fallback = exponential.choose(impression);
    if (fallback != null) {
      dual += exponential.margin(fallback, impression) - impression.price;
    }
    return fallback;
  }

  /** Whether the guarantee would hold after an advised step. Call {@link #charge} first. */
  boolean allows(@Nullable Order advised, CurrentImpression impression) {
    double earned = ledger.policyValue() + ledger.exchangeValue();
    double bound = ledger.policyPrices() + impression.price + dual;
    if (advised == null || !impression.isGainFor(advised)) {
      return earned + impression.price >= required * bound;
    }
    double key = impression.keyFor(advised);
    earned += advised.scale() * (key - advised.floor());
    double affordableRise = (earned / required - bound) / advised.scale();
    Beta beta = exponential.betaOf(advised);
    return beta.greatestRiseIfHeld(key) <= affordableRise || beta.riseIfHeld(key) <= affordableRise;
  }

  /** Lowers D, if possible, to the dual at the greater of β and the optimum's own slot prices. */
  void tighten() {
    dual = Math.min(dual, state.optimum().dualAbove(exponential::slotPrice));
  }

  void assigned(Order order, double key) {
    if (ledger.waitsForBeacons()) {
      exponential.assigned(order, key);
      return;
    }
    double before = exponential.threshold(order);
    exponential.assigned(order, key);
    dual += order.scale() * order.capacity() * (exponential.threshold(order) - before);
  }
}

package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.CurrentImpression;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Order;
import io.admatch.core.internal.ledger.Thresholds;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The {@code exponential} policy (Feldman et al., 2009). It names the order with the largest worth
 * − {@link Beta β}, if that is above the impression's price.
 */
public final class ExponentialRule implements Rule {

  private final Ledger ledger;

  /** Each order's β, by order number. They are rebuilt from the holdings, and so are not saved. */
  private @Nullable Beta[] betas = {};

  private final Thresholds thresholds;

  ExponentialRule(Ledger ledger) {
    this.ledger = ledger;
    this.thresholds = new Thresholds(ledger.orders(), this::beta);
  }

  @Override
  public @Nullable Order choose(CurrentImpression impression) {
    return thresholds.upToDate().best(impression);
  }

  @Override
  public void assigned(Order order, double key) {
    Beta beta = existing(order);
    if (beta == null) {
      beta = betaOf(order);
    } else {
      beta.hold(key);
    }
    thresholds.set(order.number, beta.value());
  }

  /** Takes in new orders. Call this before {@link #assigned} if {@link #choose} was skipped. */
  void catchUp() {
    thresholds.upToDate();
  }

  @Override
  public double slotPrice(Order order) {
    return order.worthOf(beta(order));
  }

  /** Worth − β for an eligible order. */
  double margin(Order order, CurrentImpression impression) {
    return thresholds.margin(order.number, impression.keyFor(order));
  }

  /** An eligible order's β as of its last assignment that this rule has been told of. */
  double threshold(Order order) {
    return thresholds.get(order.number);
  }

  private double beta(Order order) {
    return order.credited() == 0 ? 0 : betaOf(order).value();
  }

  private @Nullable Beta existing(Order order) {
    return order.number < betas.length ? betas[order.number] : null;
  }

  Beta betaOf(Order order) {
    Beta beta = existing(order);
    if (beta == null) {
      if (betas.length <= order.number) {
        betas =
            Arrays.copyOf(betas, Math.max(ledger.orders().size(), betas.length + betas.length / 2));
      }
      beta = new Beta(order);
      betas[order.number] = beta;
    }
    return beta;
  }
}

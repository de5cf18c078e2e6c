package io.admatch.core;

import io.admatch.core.internal.policy.AdaptiveRule;
import io.admatch.core.internal.policy.DoublingRule;
import io.admatch.core.internal.policy.ExponentialRule;
import io.admatch.core.internal.policy.GreedyRule;
import io.admatch.core.internal.policy.PlannedRule;
import io.admatch.core.internal.policy.RuleKind;
import java.util.Locale;

/** The allocation policies. {@link Strategy#guarantee} gives each one's worst case. */
public enum Policy {
  /** The randomized doubling algorithm of Charikar, Henzinger and Nguyen. */
  DOUBLING(DoublingRule.KIND),
  /** Takes the largest immediate gain. */
  GREEDY(GreedyRule.KIND),
  /** Prices an advertiser by an exponentially weighted mean of its holdings (Feldman et al.). */
  EXPONENTIAL(ExponentialRule.KIND),
  /** Follows a forecast from the period before, behind a guard that keeps the guarantee. */
  ADAPTIVE(AdaptiveRule.KIND),
  /** Plans slot prices against the exchange, behind a guard that keeps the guarantee. */
  PLANNED(PlannedRule.KIND);

  @SuppressWarnings("ImmutableEnumChecker") // Its functions have no state.
  final RuleKind kind;

  Policy(RuleKind kind) {
    this.kind = kind;
  }

  /** Whether its guarantee also holds with exchange prices, targeting and contract CPMs. */
  public boolean coversMarkets() {
    return kind.coversMarkets();
  }

  /** The name used in options, metrics and saved state. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

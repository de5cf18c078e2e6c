package io.admatch.core.internal.policy;

import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.bytes.ByteWriter;
import io.admatch.core.internal.forecast.Advice;
import io.admatch.core.internal.forecast.TrafficCurve;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Bid;
import io.admatch.core.internal.plan.Planner;
import org.jspecify.annotations.Nullable;

/** Follows a plan of slot prices as far as the {@link DualGuard} allows, at every capacity. */
public final class PlannedRule implements Rule {
  public static final RuleKind KIND =
      new RuleKind(
          (workspace, previous) ->
              new PlannedRule(
                  workspace, new Planner(workspace.ledger(), workspace.sample(), previous)),
          (base, capacity) -> guarantee(capacity),
          0,
          true);

  /**
   * Tightening visits all that the optimum keeps. This many visits an impression are affordable.
   */
  private static final int VISITS_PER_IMPRESSION = 8;

  private final Workspace workspace;
  private final Advice advice;
  private final ExponentialRule exponential;
  private final DualGuard guard;
  private final Advice.Held held;
  private long sinceTightening;

  public PlannedRule(Workspace workspace, Advice advice) {
    this.workspace = workspace;
    this.advice = advice;
    this.exponential = new ExponentialRule(workspace.ledger());
    this.guard = new DualGuard(workspace, exponential);
    this.held = account -> exponential.betaOf(account).keys();
  }

  private static double guarantee(int smallestCapacity) {
    return Math.min(DualGuard.GUARANTEE, Guarantees.exponential(smallestCapacity));
  }

  @Override
  public @Nullable Account choose(Bid bid) {
    Account advised = advice.advise(bid, held);
    Account fallback = guard.charge(bid);
    sinceTightening++;
    if (advised == fallback || guard.allows(advised, bid)) {
      return advised;
    }
    if (sinceTightening * VISITS_PER_IMPRESSION < workspace.optimum().size()) {
      return fallback;
    }
    sinceTightening = 0;
    guard.tighten();
    return guard.allows(advised, bid) ? advised : fallback;
  }

  @Override
  public void assigned(Account account, double key) {
    guard.assigned(account, key);
  }

  @Override
  public void eligibilityChanged() {
    guard.require(
        guarantee(
            workspace.ledger().accounts().stream()
                .mapToInt(account -> account.capacity)
                .filter(capacity -> capacity > 0)
                .min()
                .orElse(1)));
    exponential.eligibilityChanged();
    advice.eligibilityChanged(workspace.ledger().eligible());
  }

  @Override
  public double slotPrice(Account account) {
    return Math.max(advice.slotPrice(account), Rule.super.slotPrice(account));
  }

  @Override
  public @Nullable TrafficCurve history() {
    return advice.history();
  }

  @Override
  public void write(ByteWriter out) {
    out.real(guard.dual).count(sinceTightening);
    advice.write(out);
  }

  @Override
  public void read(ByteReader in) {
    guard.dual = in.real();
    sinceTightening = in.count();
    advice.read(in);
  }
}

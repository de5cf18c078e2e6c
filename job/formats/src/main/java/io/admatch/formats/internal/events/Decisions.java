package io.admatch.formats.internal.events;

import io.admatch.core.Assignment;
import io.admatch.core.DisposeEvent;
import io.admatch.core.Instance;
import io.admatch.core.Offer;
import io.admatch.core.internal.market.MarketListener;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.PassReason;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Builds the three kinds of decision record. */
public final class Decisions {
  private Decisions() {}

  public static Decision pass(Instance instance, Offer offer, MarketListener.Pass reason) {
    Decision decision = newDecision(DecisionType.PASS, instance, offer);
    decision.setReason(
        switch (reason) {
          case NO_GAIN -> PassReason.NO_GAIN;
          case NO_ADVERTISERS -> PassReason.NO_ADVERTISERS;
          case LATE -> PassReason.LATE;
        });
    return decision;
  }

  public static Decision assign(
      Instance instance, Offer offer, long sequence, Assignment assignment) {
    Decision decision = newDecision(DecisionType.ASSIGN, instance, offer);
    decision.setSequence(sequence);
    decision.setAdvertiser(assignment.advertiser());
    decision.setWeight(offer.weightFor(assignment.advertiser()));
    decision.setValue(assignment.value());
    return decision;
  }

  /**
   * Builds the DISPOSE record that follows the ASSIGN with the same arguments. Returns null if the
   * order had room, so that no holding was replaced.
   */
  public static @Nullable Decision dispose(
      Instance instance, Offer offer, long sequence, Assignment assignment) {
    Assignment.Disposal disposed = assignment.disposed();
    if (disposed == null) {
      return null;
    }
    return dispose(
        instance,
        sequence + 1,
        new DisposeEvent(assignment.advertiser(), disposed, offer.timestamp(), offer.id()));
  }

  /** Builds a DISPOSE record that does not follow an ASSIGN, as happens with beacons. */
  public static Decision dispose(Instance instance, long sequence, DisposeEvent event) {
    Assignment.Disposal disposed = event.disposed();
    Offer given = new Offer(disposed.impressionId(), event.timestamp(), disposed.weight());
    Decision decision = newDecision(DecisionType.DISPOSE, instance, given);
    decision.setSequence(sequence);
    decision.setAdvertiser(event.advertiser());
    decision.setValue(disposed.value());
    decision.setReplacedBy(event.replacedBy());
    return decision;
  }

  private static Decision newDecision(DecisionType type, Instance instance, Offer offer) {
    Decision decision = new Decision();
    decision.setType(type);
    decision.setSegment(instance.segment());
    decision.setPeriodStart(Instant.ofEpochMilli(instance.start()));
    decision.setImpressionId(offer.id());
    decision.setTimestamp(Instant.ofEpochMilli(offer.timestamp()));
    decision.setWeight(offer.weight());
    return decision;
  }
}

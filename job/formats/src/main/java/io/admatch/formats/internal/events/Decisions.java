package io.admatch.formats.internal.events;

import io.admatch.core.Assignment;
import io.admatch.schema.Decision;
import io.admatch.schema.DecisionType;
import io.admatch.schema.PassReason;
import java.time.Instant;

/** Builds the three kinds of decision record. */
public final class Decisions {
  private Decisions() {}

  public static Decision pass(Input.Arrival arrival, Instant periodStart, PassReason reason) {
    Decision decision = about(DecisionType.PASS, arrival, periodStart);
    decision.setReason(reason);
    return decision;
  }

  public static Decision assign(
      Input.Arrival arrival, Instant periodStart, long sequence, Assignment assignment) {
    Decision decision = about(DecisionType.ASSIGN, arrival, periodStart);
    decision.setSequence(sequence);
    decision.setAdvertiser(assignment.advertiser());
    decision.setValue(assignment.value());
    return decision;
  }

  public static Decision dispose(
      Input.Arrival arrival,
      Instant periodStart,
      long sequence,
      String advertiser,
      Assignment.Disposal disposed) {
    Decision decision = about(DecisionType.DISPOSE, arrival, periodStart);
    decision.setSequence(sequence);
    decision.setAdvertiser(advertiser);
    decision.setImpressionId(disposed.impressionId());
    decision.setWeight(disposed.weight());
    decision.setValue(disposed.value());
    decision.setReplacedBy(arrival.id());
    return decision;
  }

  private static Decision about(DecisionType type, Input.Arrival arrival, Instant periodStart) {
    Decision decision = new Decision();
    decision.setType(type);
    decision.setSegment(arrival.segment());
    decision.setPeriodStart(periodStart);
    decision.setImpressionId(arrival.id());
    decision.setTimestamp(Instant.ofEpochMilli(arrival.timestamp()));
    decision.setWeight(arrival.weight());
    return decision;
  }
}

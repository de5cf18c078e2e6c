package io.admatch.pipeline.internal.allocate;

import io.admatch.core.internal.market.MarketRules;
import java.io.Serializable;

/**
 * The settings of {@link AllocateFunction} and its operator.
 *
 * @param seedIsDrawn whether the seed was drawn at random, so that a restored seed replaces it
 * @param emitsNoGain whether to write a PASS for an impression that no order gains from
 * @param batches whether to put a {@link BatchingOperator} in front of the function. Segments then
 *     take turns in a sequence that depends on timing, so a replay does without it.
 */
public record AllocationSettings(
    MarketRules rules,
    RosterSource roster,
    boolean seedIsDrawn,
    boolean emitsNoGain,
    boolean batches)
    implements Serializable {}

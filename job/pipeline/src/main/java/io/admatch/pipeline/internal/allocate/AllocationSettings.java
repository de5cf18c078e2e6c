package io.admatch.pipeline.internal.allocate;

import io.admatch.core.internal.market.MarketRules;
import java.io.Serializable;

/**
 * What the operator decides by, and how.
 *
 * @param seedIsDrawn whether the rules' seed gives way to one that was drawn before a restore
 * @param emitsNoGain whether to write a PASS for an impression that no advertiser gains from
 * @param batches whether impressions may wait while more input is queued behind them. Segments then
 *     take turns in an order that depends on timing.
 */
public record AllocationSettings(
    MarketRules rules,
    RosterSource roster,
    boolean seedIsDrawn,
    boolean emitsNoGain,
    boolean batches)
    implements Serializable {}

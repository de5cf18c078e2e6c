package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * An advertiser's delivery so far, with what explains it.
 *
 * @param matched the impressions in its flight that it was eligible for; null unless it has
 *     required tags or a flight capacity
 * @param slotPrice the worth that the policy now asks of an impression for it, beyond the
 *     exchange's price; null in a market without prices, targeting or a plan
 */
public record Standing(Delivery delivery, @Nullable Long matched, @Nullable Double slotPrice) {}

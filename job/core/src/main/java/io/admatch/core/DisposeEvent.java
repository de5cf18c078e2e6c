package io.admatch.core;

import org.jspecify.annotations.Nullable;

/**
 * Takes an impression off an order's bill, where assignments wait for beacons. Its ad was not shown
 * in time, or the order had no room for it, or a better impression has been confirmed in its place.
 *
 * @param timestamp the time of the impression that replaces it, or else its own
 * @param replacedBy the id of the impression that replaces it, or null if none does
 */
public record DisposeEvent(
    String advertiser, Assignment.Disposal disposed, long timestamp, @Nullable String replacedBy) {}

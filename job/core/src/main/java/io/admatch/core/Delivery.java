package io.admatch.core;

/**
 * What one advertiser has had so far.
 *
 * @param served impressions assigned, including those since disposed of
 * @param credited impressions held and paid for
 * @param value the worth of all that it holds
 */
public record Delivery(String advertiser, int capacity, long served, long credited, double value) {}

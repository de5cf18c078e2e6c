package io.admatch.core;

/**
 * What one advertiser has had so far.
 *
 * @param served impressions assigned, including those since disposed of
 * @param credited impressions held and paid for
 * @param value value per click × the weight held
 */
public record Delivery(String advertiser, int capacity, long served, long credited, double value) {}

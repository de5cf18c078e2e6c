package io.admatch.core;

/**
 * What one order has been given so far in a period.
 *
 * @param advertiser the order's id
 * @param capacity how many impressions the order pays for in this period
 * @param served how many impressions were assigned to it, including those that have since been
 *     disposed of or still wait for a beacon
 * @param credited how many impressions it holds and pays for
 * @param value the worth of all that it holds or that still waits for a beacon. Without beacons,
 *     this is the order's bill.
 */
public record Delivery(String advertiser, int capacity, long served, long credited, double value) {}

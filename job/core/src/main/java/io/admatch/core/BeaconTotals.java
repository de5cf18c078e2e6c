package io.admatch.core;

/**
 * What beacons have confirmed for one order in a period.
 *
 * @param shown how many of the order's assignments were confirmed, credited or not
 * @param clicks how many of its credited impressions were clicked
 * @param billed what it owes so far. Assignments that still wait are left out.
 * @param withheld how many matches it was refused because its ads were not being shown
 */
public record BeaconTotals(long shown, long clicks, double billed, long withheld) {}

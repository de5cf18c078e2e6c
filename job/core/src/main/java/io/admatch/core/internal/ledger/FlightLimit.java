package io.admatch.core.internal.ledger;

/**
 * An order's goal over its flight, with the count of what it has been credited towards the goal.
 *
 * @param limit the flight capacity at the time when the order took up this flight in the period
 */
public record FlightLimit(FlightCount count, long limit) {}

package io.admatch.core.internal.ledger;

/** The flight capacity with which an order entered its period, and the count that it limits. */
public record FlightLimit(FlightCount count, long limit) {}

package io.admatch.core.internal.ledger;

import io.admatch.core.Reservation;

/** The kind of promise with which an order entered its period. */
public record ReservationTerms(Reservation kind, int rank) {}

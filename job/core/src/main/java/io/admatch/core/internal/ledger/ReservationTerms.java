package io.admatch.core.internal.ledger;

import io.admatch.core.Reservation;

/** The kind and rank with which a reservation entered its period. */
public record ReservationTerms(Reservation kind, int rank) {}

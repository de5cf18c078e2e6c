package io.admatch.core.internal.ledger;

import io.admatch.core.internal.targeting.Targeting;

/** One row of the roster, checked and with its required tags parsed. */
public record Terms(
    String id,
    double valuePerClick,
    double contractCpm,
    int capacity,
    long flightCapacity,
    long start,
    long end,
    boolean paused,
    Targeting targeting) {}

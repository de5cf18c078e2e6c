package io.admatch.core.internal.policy;

import io.admatch.core.internal.beacon.WaitingAssignments;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.optimum.Optimum;

/**
 * The parts of an instance that grow with its traffic, and are therefore saved in a journal. A
 * {@link Rule} works on these parts, and keeps little state of its own.
 */
public record InstanceState(
    Ledger ledger,
    Optimum optimum,
    Machines machines,
    TrafficSample sample,
    WaitingAssignments waiting) {}

package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.optimum.Optimum;

/**
 * All of an instance that grows with its traffic. A rule works on these, and keeps little itself.
 */
public record InstanceState(
    Ledger ledger, Optimum optimum, Machines machines, TrafficSample sample) {}

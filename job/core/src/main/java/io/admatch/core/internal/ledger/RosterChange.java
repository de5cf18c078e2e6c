package io.admatch.core.internal.ledger;

import io.admatch.core.Advertiser;
import org.jspecify.annotations.Nullable;

/** One row of a roster before and after a change; null where the advertiser is not on it. */
public record RosterChange(
    String advertiser, @Nullable Advertiser before, @Nullable Advertiser after) {}

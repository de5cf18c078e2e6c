package io.admatch.core.internal.ledger;

import io.admatch.core.Advertiser;
import org.jspecify.annotations.Nullable;

/** One order's terms before and after a change. They are null where it is not on the roster. */
public record RosterChange(
    String advertiser, @Nullable Advertiser before, @Nullable Advertiser after) {}

package io.admatch.core.internal.ledger;

import io.admatch.core.Advertiser;
import org.jspecify.annotations.Nullable;

/** One order's terms before and after a change. They are null where it is not on the roster. */
public record RosterChange(
    String advertiser, @Nullable Advertiser before, @Nullable Advertiser after) {
  /** Whether the change is a renewal that replaces a flight which is running at the given time. */
  public boolean stopsRunningFlight(long time) {
    return before != null
        && after != null
        && !before.paused()
        && before.start() <= time
        && time < before.end()
        && after.start() >= before.end();
  }
}

/**
 * Bills only the ads that were shown. In each period, {@link
 * io.admatch.core.internal.beacon.PeriodBeacons} keeps an assignment out of the ledger until its
 * beacon comes. For the whole segment, {@link io.admatch.core.internal.beacon.SegmentBeacons}
 * learns what share of each order's ads is shown, and how soon.
 */
@NullMarked
package io.admatch.core.internal.beacon;

import org.jspecify.annotations.NullMarked;

/** Orders that are promises: their bids against the exchange, and the pacing behind those. */
@NullMarked
package io.admatch.core.internal.reservation;

import org.jspecify.annotations.NullMarked;

/**
 * Delivers the orders that are promises, in four steps.
 *
 * <ol>
 *   <li><b>Forecast.</b> The package {@code forecast} learns how many impressions each order will
 *       match, and when.
 *   <li><b>Plan.</b> The package {@code plan} shares those impressions among the orders. {@link
 *       io.admatch.core.internal.reservation.Replanning} makes a new plan from time to time.
 *   <li><b>Pace.</b> A {@link io.admatch.core.internal.reservation.Pacer} compares one order's
 *       delivery with the plan, and says what share of its matches the order needs now.
 *   <li><b>Bid.</b> A {@link io.admatch.core.internal.reservation.Bidder} turns that share into a
 *       price, with which the order competes in the period's {@link
 *       io.admatch.core.internal.reservation.Auction}.
 * </ol>
 *
 * <p>The first two steps belong to the segment, in {@link
 * io.admatch.core.internal.reservation.Reservations}. The last two belong to each open period.
 */
@NullMarked
package io.admatch.core.internal.reservation;

import org.jspecify.annotations.NullMarked;

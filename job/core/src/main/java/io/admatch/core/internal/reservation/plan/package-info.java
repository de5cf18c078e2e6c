/**
 * Step 2 of delivering a reservation: how much of its matches each order should get in the time to
 * come, given all the others. Start reading at {@link
 * io.admatch.core.internal.reservation.plan.DeliveryPlanner}.
 */
@NullMarked
package io.admatch.core.internal.reservation.plan;

import org.jspecify.annotations.NullMarked;

/**
 * Step 1 of delivering a reservation: how many impressions each order will match, and when. A
 * {@link io.admatch.core.internal.reservation.forecast.Forecaster} learns that from live traffic,
 * and {@link io.admatch.core.internal.reservation.forecast.RecordedTraffic} from a recording. Both
 * also keep a sample of impressions, which shows how the orders' audiences overlap.
 */
@NullMarked
package io.admatch.core.internal.reservation.forecast;

import org.jspecify.annotations.NullMarked;

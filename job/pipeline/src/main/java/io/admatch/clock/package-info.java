/**
 * Event time for the impressions topic. Not public API.
 *
 * <p>Flink's own idleness takes silence for absence, so an outage or a slow fetch makes records
 * late, and it stops time when all traffic stops. Here readers report their progress to the
 * source's coordinator, which checks it against the brokers and answers with one watermark for all.
 */
@NullMarked
package io.admatch.clock;

import org.jspecify.annotations.NullMarked;

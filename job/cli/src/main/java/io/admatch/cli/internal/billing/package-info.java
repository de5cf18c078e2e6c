/**
 * Turns metrics records into the status of each order and into the invoice. {@code MetricsReader}
 * reads a live job's records, and {@code OrderBook} adds records up.
 */
@NullMarked
package io.admatch.cli.internal.billing;

import org.jspecify.annotations.NullMarked;

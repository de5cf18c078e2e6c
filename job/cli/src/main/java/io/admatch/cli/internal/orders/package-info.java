/**
 * How each order stands, from the metrics records: what it got, what was due, why not more, and
 * what to invoice.
 */
@NullMarked
package io.admatch.cli.internal.orders;

import org.jspecify.annotations.NullMarked;

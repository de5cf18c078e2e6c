/**
 * Reads a live job's metrics back, from their topic or a recording of it: whole, once each, and for
 * the days asked for.
 */
@NullMarked
package io.admatch.cli.internal.metrics;

import org.jspecify.annotations.NullMarked;
